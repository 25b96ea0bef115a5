//go:build unix

package main

import (
	"fmt"
	"time"
)

// mode is how the repositories are managed.
type mode string

const (
	singles     mode = "single resources"
	noBulkReads mode = "bulk_reads = false"
	// terraformData shows what Terraform itself takes for as many resources.
	terraformData mode = "terraform_data"
	audit         mode = "audit"
	baseline      mode = "baseline"
	policies      mode = "policies"
)

// A row is one line of the results.
type row struct {
	work   string
	mode   mode
	job    job
	bounds bounds
	// mostlyWaits lets the row run beside others, since it leaves the processors idle.
	mostlyWaits bool
	// scale, if set, is how many times larger the work is than the job that stands for it.
	scale int
}

func (r row) String() string { return r.work + "/" + string(r.mode) }

const (
	day = 24 * time.Hour
	// fleet is how many repositories the owner has, unless a row says otherwise.
	fleet = 2000
	// sample is how many single resources stand for the fleet where they write.
	sample = 100
)

func allRows() []row {
	return append(planRows(), ownerRows()...)
}

func planRows() (rows []row) {
	for _, size := range []struct{ managed, total int }{{5, 5}, {200, 200}, {fleet, fleet}, {250, fleet}, {200, 10000}} {
		for _, m := range []mode{singles, noBulkReads, terraformData} {
			rows = append(rows, row{
				work: fmt.Sprintf("plan of %d of %d", size.managed, size.total), mode: m,
				job:         planJob{managed: size.managed, total: size.total, mode: m},
				mostlyWaits: m == noBulkReads && size.managed == fleet,
			})
		}
	}
	under := func(t trouble) job { return planJob{managed: fleet, total: fleet, mode: singles, trouble: t} }
	return append(rows,
		row{work: "lapsed plan", mode: singles, job: under(lapsed), bounds: bounds{requests: 100}},
		row{work: "lapsed plan, null", mode: singles, job: under(lapsedAsNull), bounds: bounds{requests: 100}},
		row{work: "plan under 503", mode: singles, job: under(outage), bounds: bounds{elapsed: 2 * time.Minute}},
		row{work: "audit", mode: audit, job: planJob{total: fleet, mode: audit, audit: true}},
		row{work: "audit", mode: noBulkReads, job: planJob{total: fleet, mode: noBulkReads, audit: true}, mostlyWaits: true},
	)
}

func ownerRows() []row {
	const untilDue, untilLapsed = 160 * day, 200 * day
	of := func(work string, j ownerJob, b bounds) row {
		r := row{work: work, mode: j.mode, job: j, bounds: b, mostlyWaits: j.apply || j.total > fleet}
		if j.total == sample {
			r.scale = fleet / sample
		}
		return r
	}
	emptyPlan := bounds{requests: 25}
	return []row{
		of("empty plan", ownerJob{mode: baseline, total: fleet, age: day}, emptyPlan),
		of("empty plan, rare property", ownerJob{mode: baseline, total: fleet, age: day, property: true}, emptyPlan),
		of("empty plan, passing fault", ownerJob{mode: baseline, total: fleet, age: day, passingFault: true}, emptyPlan),
		of("lapsed plan", ownerJob{mode: baseline, total: fleet, age: untilLapsed}, bounds{requests: 25, output: 45 * fleet}),
		of("empty plan", ownerJob{mode: policies, total: fleet, age: day}, emptyPlan),
		of("empty plan of 20000", ownerJob{mode: baseline, total: 20000, age: day}, bounds{peakBytes: 100e6}),
		of("renewal", ownerJob{mode: baseline, total: fleet, age: untilDue, apply: true}, bounds{requests: 210, speedup: 12}),
		of("renewal", ownerJob{mode: singles, total: sample, age: untilDue, apply: true}, bounds{requests: 3 * fleet}),
		of("first apply", ownerJob{mode: baseline, total: fleet, apply: true}, bounds{requests: 260}),
		of("first apply", ownerJob{mode: singles, total: sample, apply: true}, bounds{}),
		of("first apply", ownerJob{mode: policies, total: fleet, apply: true}, bounds{requests: 260, output: 5000}),
	}
}
