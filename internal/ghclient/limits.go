package ghclient

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

const limitPath = "interaction-limits"

// Limit reads the limit in force on the target that ref names. When many are read, it reads them in
// bulk. The Resolved is nil if the read did not learn the target's ID.
func (c *Client) Limit(ctx context.Context, ref Ref) (limit.Observation, *Resolved, error) {
	return c.LimitTrustingNull(ctx, ref, func(time.Time) bool { return false })
}

// LimitTrustingNull is like Limit, but may save a request. A null from GraphQL means either no
// limit or no permission, and only REST can tell which. trustsNull is given the time of the
// response, and reports whether the null may be taken to mean no limit.
func (c *Client) LimitTrustingNull(ctx context.Context, ref Ref, trustsNull func(now time.Time) bool) (limit.Observation, *Resolved, error) {
	ahead := c.ahead.lookUp(ctx, ref.Target)
	matchesRef := ref.ID == 0 || ahead.id == ref.ID
	var known *Resolved
	if ahead.id != 0 && matchesRef {
		known = &Resolved{target: ref.Target, id: ahead.id, archived: ahead.archived}
	}
	if known != nil && ahead.limit != nil {
		if !ahead.null || trustsNull(ahead.limit.At) {
			return *ahead.limit, known, nil
		}
	}
	observation, resolved, err := readChecked(ctx, c, ref, c.readLimit)
	if err == nil {
		resolved = cmp.Or(resolved, known)
	}
	if errors.Is(err, ErrPrivate) {
		return limit.Observation{At: Details(err).At, Private: true}, resolved, nil
	}
	return observation, resolved, err
}

// CurrentLimit reads the limit in force on a target now, never from what was
// read ahead.
func (c *Client) CurrentLimit(ctx context.Context, resolved Resolved) (limit.Observation, error) {
	observation, _, err := c.readLimit(ctx, resolved.target)
	return observation, resolved.explainRead(err)
}

// SetLimit sets a limit in one request, replacing the target's own.
func (c *Client) SetLimit(ctx context.Context, resolved Resolved, terms limit.Terms) (limit.Observation, error) {
	c.ahead.invalidate(resolved)
	got, err := c.write(ctx, resolved, http.MethodPut, limitPath, struct {
		Limit  limit.Level  `json:"limit"`
		Expiry limit.Expiry `json:"expiry"`
	}{terms.Level, terms.Expiry})
	if err != nil {
		return limit.Observation{}, err
	}
	observation, err := decodeLimit(got, resolved.target)
	if err == nil && observation.OnTarget().Level != terms.Level {
		return limit.Observation{}, got.unexpected("it does not confirm the limit that was set")
	}
	return observation, err
}

// LiftLimit removes the target's own limit, if it has one.
func (c *Client) LiftLimit(ctx context.Context, resolved Resolved) error {
	c.ahead.invalidate(resolved)
	return c.writeForNoContent(ctx, resolved, http.MethodDelete, limitPath, nil)
}

func (c *Client) readLimit(ctx context.Context, target Target) (limit.Observation, response, error) {
	request, err := c.endpoint(ctx, target, limitPath)
	if err != nil {
		return limit.Observation{}, response{}, err
	}
	got, err := c.do(ctx, request)
	switch {
	case errors.Is(err, ErrNotOffered) && target.Origin() == limit.OriginRepository:
		return limit.Observation{At: Details(err).At, Private: true}, got, nil
	case err != nil:
		return limit.Observation{}, got, err
	case got.status == http.StatusNoContent && target.Origin() == limit.OriginUser:
		return limit.Observation{At: got.at}, got, nil
	}
	observation, err := decodeLimit(got, target)
	return observation, got, err
}

// decodeLimit takes only "{}" to mean no limit. Any other body must have every field of a limit.
func decodeLimit(got response, target Target) (limit.Observation, error) {
	fields, err := decode[map[string]json.RawMessage](got)
	if err != nil || len(fields) == 0 {
		return limit.Observation{At: got.at}, err
	}
	parsed, err := decode[struct {
		Limit     limit.Level  `json:"limit"`
		Origin    limit.Origin `json:"origin"`
		ExpiresAt time.Time    `json:"expires_at"`
	}](got)
	if err != nil || parsed.Limit == "" || parsed.Origin == "" || parsed.ExpiresAt.IsZero() {
		return limit.Observation{}, got.unexpected("it is neither a whole limit nor empty")
	}
	return observe(got.at, target.Origin(), parsed.Limit, parsed.Origin, parsed.ExpiresAt), nil
}

// observe is shared by REST and GraphQL, so that both give the same plan. State
// keeps whole seconds, so a fraction would make every limit look changed.
func observe(at time.Time, own limit.Origin, level limit.Level, origin limit.Origin, end time.Time) limit.Observation {
	return limit.Observation{
		At:        at,
		InForce:   limit.Limit{Level: level, ExpiresAt: end.UTC().Truncate(time.Second)},
		Origin:    origin,
		Inherited: origin != own,
	}.Current()
}
