package ghsim

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"time"
)

// Level is who may interact. A limit set by hand may have a level that GitHub lacks today.
type Level string

// The levels. NoLimit is the level of the zero Limit.
const (
	NoLimit           Level = ""
	ExistingUsers     Level = "existing_users"
	ContributorsOnly  Level = "contributors_only"
	CollaboratorsOnly Level = "collaborators_only"
)

// Origin is who set a limit. A limit set by hand may have an origin that GitHub lacks today.
type Origin string

// The origins.
const (
	OriginRepository   Origin = "repository"
	OriginOrganization Origin = "organization"
	OriginUser         Origin = "user"
)

// Expiry is how long a limit lasts.
type Expiry string

// The expiries.
const (
	OneDay    Expiry = "one_day"
	ThreeDays Expiry = "three_days"
	OneWeek   Expiry = "one_week"
	OneMonth  Expiry = "one_month"
	SixMonths Expiry = "six_months"
)

// Limit is an interaction limit, in force until just before ExpiresAt. The zero value is none.
type Limit struct {
	Level     Level
	Origin    Origin
	ExpiresAt time.Time
}

// SetLimit sets a target's limit by hand, starting now, and returns it. An owner's limit
// overwrites those of its repositories. A repository's is stored even under its owner's.
func (s *Server) SetLimit(target string, level Level, expiry Expiry) Limit {
	end, ok := expiry.end(s.Now())
	if !ok {
		panic(fmt.Sprintf("ghsim: no expiry %q", expiry))
	}
	return s.StoreLimit(target, Limit{Level: level, ExpiresAt: end})
}

// StoreLimit is SetLimit for any end and any origin. An empty origin stands for the target's.
func (s *Server) StoreLimit(target string, limit Limit) Limit {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.storeLimit(s.mustTarget(target), limit, s.byHand())
}

// RemoveLimit lifts a target's own limit by hand, if it has one.
func (s *Server) RemoveLimit(target string) {
	s.StoreLimit(target, Limit{})
}

// OwnLimit returns the unexpired limit set on the target itself, even if it is not in force.
func (s *Server) OwnLimit(target string) Limit {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustTarget(target).settings().limit.value.at(s.Now())
}

// LimitInForce returns the limit that applies to a target: for a public repository its owner's,
// or else its own.
func (s *Server) LimitInForce(target string) Limit {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustTarget(target).limitInForce(s.Now())
}

func (l Limit) at(now time.Time) Limit {
	if now.Before(l.ExpiresAt) {
		return l
	}
	return Limit{}
}

func (t target) limitInForce(now time.Time) Limit {
	if t.repo != nil && t.repo.private {
		return Limit{}
	}
	return cmp.Or(t.owner.limit.value.at(now), t.settings().limit.value.at(now))
}

// limitRead is limitInForce as a read is given it, which may lag.
func (t target) limitRead(now time.Time) Limit {
	if t.repo != nil && t.repo.private {
		return Limit{}
	}
	if t.repo != nil && now.Before(t.repo.stale.until) {
		return t.repo.stale.value
	}
	return cmp.Or(t.owner.limit.read(now).at(now), t.settings().limit.read(now).at(now))
}

func (t target) overridden(now time.Time) bool {
	return t.repo != nil && t.owner.limit.value.at(now).Level != NoLimit
}

func (s *Server) storeLimit(t target, l Limit, at changeTime) Limit {
	if l.Level == NoLimit {
		l = Limit{}
	} else {
		l.Origin = cmp.Or(l.Origin, t.origin())
		l.ExpiresAt = l.ExpiresAt.UTC().Truncate(time.Second)
	}
	t.settings().limit.set(l, at)
	if t.repo != nil {
		t.repo.noteCoverage(at.now)
		return l
	}
	for _, r := range t.owner.repos {
		s.applyOwnerLimit(r, at)
	}
	return l
}

// applyOwnerLimit erases a repository's own limit under its owner's, which the OpenAPI description
// says will "overwrite" it.
func (s *Server) applyOwnerLimit(r *repository, at changeTime) {
	if r.target().overridden(at.now) {
		r.limit.set(Limit{}, at)
	}
	r.noteCoverage(at.now)
}

func (e Expiry) end(start time.Time) (time.Time, bool) {
	switch e {
	case OneDay:
		return start.AddDate(0, 0, 1), true
	case ThreeDays:
		return start.AddDate(0, 0, 3), true
	case OneWeek:
		return start.AddDate(0, 0, 7), true
	case OneMonth:
		return addMonths(start, 1), true
	case SixMonths:
		return addMonths(start, 6), true
	default:
		return time.Time{}, false
	}
}

// addMonths stops at the last day of a shorter month, where AddDate would run into the next.
func addMonths(t time.Time, months int) time.Time {
	end := t.AddDate(0, months, 0)
	if end.Day() != t.Day() {
		return end.AddDate(0, 0, -end.Day())
	}
	return end
}

func (c *call) getLimit(t target) response {
	l := t.limitRead(c.now)
	switch {
	case l.Level != NoLimit:
		return success(limitJSON(l))
	case t.origin() == OriginUser && c.behavior.UserWithoutLimitIs204:
		return noContent()
	default:
		return success(object{})
	}
}

func (c *call) putLimit(t target) response {
	body := struct {
		Limit  Level  `json:"limit"`
		Expiry Expiry `json:"expiry"`
	}{Expiry: OneDay}
	if apiErr, ok := c.decode(&body); !ok {
		return apiErr
	}
	if !slices.Contains([]Level{ExistingUsers, ContributorsOnly, CollaboratorsOnly}, body.Limit) {
		return invalid("limit", fmt.Sprintf("%q is not a possible value", body.Limit))
	}
	end, ok := body.Expiry.end(c.now)
	if !ok {
		return invalid("expiry", fmt.Sprintf("%q is not a possible value", body.Expiry))
	}
	if t.overridden(c.now) {
		return conflict()
	}
	return success(limitJSON(c.storeLimit(t, Limit{Level: body.Limit, ExpiresAt: end}, c.byRequest())))
}

func (c *call) deleteLimit(t target) response {
	if t.overridden(c.now) {
		return conflict()
	}
	none := t.limitInForce(c.now).Level == NoLimit
	if none && t.repo == nil && c.behavior.OwnerDeleteLiftsRepositories {
		for _, r := range t.owner.repos {
			c.storeLimit(r.target(), Limit{}, c.byRequest())
		}
	}
	c.storeLimit(t, Limit{}, c.byRequest())
	return noContent()
}

// conflict is a 409 with a vague message, because GitHub does not document the body of its 409.
func conflict() response {
	return failure(http.StatusConflict, "Conflict")
}

func limitJSON(l Limit) object {
	return object{"limit": l.Level, "origin": l.Origin, "expires_at": timestamp(l.ExpiresAt)}
}
