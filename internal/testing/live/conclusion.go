package live

import (
	"cmp"
	"fmt"
	"strings"
)

const (
	changeForNeitherReading = "GitHub's response fits neither reading. Run again, in case it was a passing fault. " +
		"If it stays, teach it to internal/testing/ghsim, and fix what then fails in \"make test\"."
	changeForSingleLimit = "Fix any assumption above first. Otherwise run again with TF_LOG=debug, teach the response " +
		"that differs to internal/testing/ghsim, and fix what then fails in \"make test\"."
	changeForBaseline = "A single limit works, so the cause is in the listing, in GraphQL or in a limit's end. Until it is fixed, " +
		"set bulk_reads = false and bulk_writes = false, which keep to REST. " + changeForSingleLimit
)

// whatToChange ends the report. failed is nil unless a step of the lifecycle failed.
func whatToChange(findings []finding, failed *step, lifecycleErr error) string {
	var changes []string
	unsettled := 0
	for _, f := range findings {
		switch {
		case f.unsettled():
			unsettled++
		case f.err != nil:
			changes = append(changes, fmt.Sprintf("%s: the probe failed.\n  %s", f.subject, changeForNeitherReading))
		case f.isOn && !f.either:
			changes = append(changes, fmt.Sprintf("%s: %s.\n  %s", f.subject, f.on, f.change))
		}
	}
	switch {
	case failed != nil && failed.resource == baseline:
		changes = append(changes, fmt.Sprintf("The baseline failed at %q\n  %s", failed.narration, changeForBaseline))
	case failed != nil:
		changes = append(changes, fmt.Sprintf("The single limit failed at %q\n  %s", failed.narration, changeForSingleLimit))
	case lifecycleErr != nil:
		changes = append(changes, "The CLI could not be set up.\n  Correct what the error names, and run again.")
	}
	nothing := fmt.Sprintf("Nothing. The lifecycle passed, and the provider allows for all %d findings. "+
		"The %d that are unsettled stay assumptions.", len(findings)-unsettled, unsettled)
	return "\nWhat to change\n\n" + cmp.Or(strings.Join(changes, "\n\n"), nothing) + "\n"
}
