package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestWriteIsConfirmedInLevelAndEnd(t *testing.T) {
	for seen, want := range map[limit.Observation]bool{
		own(ours, 7*day): true, own(ours, 6*day): false, own(ours, 8*day): false,
		own(otherLevel, 7*day): false, inherited(ours, 7*day): false, noLimit(7 * day): false,
	} {
		if got := configured.ConfirmedBy(seen); got != want {
			t.Errorf("%+v: got %t", seen, got)
		}
	}
}
