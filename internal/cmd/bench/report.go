//go:build unix

package main

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// bounds are the most that a row may take. A zero field is no bound.
type bounds struct {
	requests, output int
	peakBytes        int64
	elapsed          time.Duration
	// speedup is how many times faster than single resources it must be at the same work.
	speedup float64
}

// A measurement is a row's result, or else why it has none.
type measurement struct {
	row
	result
	err error
}

func (m measurement) scaled() result {
	r, n := m.result, max(1, m.scale)
	r.requests, r.graphQL, r.refused, r.output = r.requests*n, r.graphQL*n, r.refused*n, r.output*n
	r.elapsed, r.CPU = r.elapsed*time.Duration(n), r.CPU*time.Duration(n)
	return r
}

func printHeading() {
	fmt.Printf("GitHub is simulated: %s a request, %s more for each repository in a query and %s for each mutation.\n",
		capacity.Latency, capacity.RepositoryLatency, capacity.MutationLatency)
	fmt.Printf("A minute allows %d REST reads, and %.0f s of GraphQL. The owner has %d repositories, unless a row says otherwise.\n",
		capacity.ReadsPerMinute, capacity.GraphQLTimePerMinute.Seconds(), fleet)
	fmt.Printf("Where single resources write, %d are measured, and all but their memory is scaled up.\n\n", sample)
	fmt.Printf("%-26s %-18s %8s %8s %8s %12s %8s %12s %8s\n",
		"Work", "Mode", "Requests", "GraphQL", "Refused", "Output bytes", "Seconds", "Provider CPU", "Peak MB")
}

func (m measurement) print() {
	if m.err != nil {
		fmt.Printf("%-26s %-18s %8s\n", m.work, m.mode, "failed")
		return
	}
	r := m.scaled()
	fmt.Printf("%-26s %-18s %8d %8d %8d %12d %8.1f %12.1f %8.0f\n",
		m.work, m.mode, r.requests, r.graphQL, r.refused, r.output, r.elapsed.Seconds(), r.CPU.Seconds(), float64(r.PeakBytes)/1e6)
}

// checkAll names each row that failed or is beyond its bounds.
func checkAll(measured []measurement) (missed error) {
	for _, m := range measured {
		err := m.err
		if err == nil {
			err = errors.Join(m.bounds.check(m.scaled()), m.checkSpeedup(measured))
		}
		if err != nil {
			missed = errors.Join(missed, fmt.Errorf("%s: %w", m.row, err))
		}
	}
	return missed
}

func (b bounds) check(r result) error {
	return errors.Join(
		atMost("requests", r.requests, b.requests), atMost("bytes of output", r.output, b.output),
		atMost("bytes of memory", r.PeakBytes, b.peakBytes), atMost("time", r.elapsed, b.elapsed),
	)
}

func atMost[N ~int | ~int64](what string, got, most N) error {
	if most > 0 && got > most {
		return fmt.Errorf("%s: %v, where the most is %v", what, got, most)
	}
	return nil
}

// checkSpeedup passes if -only has left out the row to compare with.
func (m measurement) checkSpeedup(measured []measurement) error {
	i := slices.IndexFunc(measured, func(other measurement) bool { return other.work == m.work && other.mode == singles && other.err == nil })
	if i < 0 {
		return nil
	}
	if got := measured[i].scaled().elapsed.Seconds() / m.scaled().elapsed.Seconds(); got < m.bounds.speedup {
		return fmt.Errorf("%.1f times faster than single resources, where the least is %.0f", got, m.bounds.speedup)
	}
	return nil
}
