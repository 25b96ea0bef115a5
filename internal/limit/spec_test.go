package limit_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

func TestWriteIsConfirmedInLevelAndEnd(t *testing.T) {
	for seen, want := range map[limit.Observation]bool{
		onTarget(ours, 7*day): true, onTarget(ours, 6*day): false, onTarget(ours, 8*day): false,
		onTarget(otherLevel, 7*day): false, inherited(ours, 7*day): false, noLimit(7 * day): false,
	} {
		if got := configured.ConfirmedBy(seen); got != want {
			t.Errorf("%+v: got %t", seen, got)
		}
	}
}

func TestDefaultWindowIsHalfTheShortestLifeOfALimit(t *testing.T) {
	renewed := limit.Spec{Terms: configured, Renew: true}
	for name, c := range map[string]struct {
		spec       limit.Spec
		configured *time.Duration
		want       time.Duration
	}{
		"a day":      {lasting(renewed, limit.OneDay), nil, 12 * time.Hour},
		"a month":    {lasting(renewed, limit.OneMonth), nil, 14 * day},
		"six months": {lasting(renewed, limit.SixMonths), nil, 90*day + 12*time.Hour},
		"with until": {holiday, nil, 90*day + 12*time.Hour},
		"0s":         {renewed, new(time.Duration), 0},
		"one-time":   {oneTime, nil, 0},
	} {
		if got := c.spec.WithDefaults(c.configured, nil).RenewBefore; got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
