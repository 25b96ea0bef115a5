package limit_test

import (
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

const day = 24 * time.Hour

var end = time.Date(2026, time.July, 15, 12, 0, 0, 0, time.UTC)

// The limit that was set, and limits that someone else set.
var (
	ours       = limit.Limit{Level: limit.ContributorsOnly, ExpiresAt: end}
	extended   = limit.Limit{Level: limit.ContributorsOnly, ExpiresAt: end.Add(90 * day)}
	shortened  = limit.Limit{Level: limit.ContributorsOnly, ExpiresAt: end.Add(-50 * day)}
	otherLevel = limit.Limit{Level: limit.ExistingUsers, ExpiresAt: end}
	stricter   = limit.Limit{Level: limit.CollaboratorsOnly, ExpiresAt: end.Add(-time.Hour)}
	newLevel   = limit.Limit{Level: "sponsors_only", ExpiresAt: end}
)

// An observation is placed by the time left until our limit ends.
func noLimit(left time.Duration) limit.Observation {
	return limit.Observation{At: end.Add(-left)}
}

func onTarget(found limit.Limit, left time.Duration) limit.Observation {
	return limit.Observation{At: end.Add(-left), InForce: found, Origin: limit.OriginRepository}
}

func inherited(found limit.Limit, left time.Duration) limit.Observation {
	return limit.Observation{At: end.Add(-left), InForce: found, Origin: limit.OriginOrganization, Inherited: true}
}

func private(left time.Duration) limit.Observation {
	return limit.Observation{At: end.Add(-left), Private: true}
}

func blocked(left time.Duration) limit.Observation {
	return limit.Observation{At: end.Add(-left), Unavailable: true}
}

// The ways to configure a limit.
var (
	configured = limit.Terms{Level: limit.ContributorsOnly, Expiry: limit.OneWeek}
	plain      = limit.Spec{Terms: configured, Renew: true, RenewBefore: day}
	floor      = limit.Spec{Terms: configured, Renew: true, RenewBefore: day, KeepStricter: true, StepDownBefore: 3 * time.Hour}
	oneTime    = limit.Spec{Terms: configured}
	holiday    = between(20*day, 2*day)
)

// between places both dates by the time left until our limit ends.
func between(from, until time.Duration) limit.Spec {
	return limit.Spec{Terms: limit.Terms{Level: ours.Level}, Renew: true, Dates: limit.Dates{From: end.Add(-from), Until: end.Add(-until)}}
}

func atLevel(spec limit.Spec, level limit.Level) limit.Spec {
	spec.Level = level
	return spec
}

func lasting(spec limit.Spec, expiry limit.Expiry) limit.Spec {
	spec.Expiry = expiry
	return spec
}

// holding is the state of a resource that has set our limit.
func holding(spec limit.Spec) limit.State {
	return limit.State{}.AfterApply(spec, limit.History{Written: ours, LastSeen: ours}, onTarget(ours, 18*day))
}

func refreshed(prior limit.State, seen limit.Observation) limit.State {
	next, _ := limit.Refresh(prior, seen)
	return next
}
