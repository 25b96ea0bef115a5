package ghsim

import "cmp"

// Cap is a pull request creation cap. One that was never set is disabled, with a maximum of 1.
type Cap struct {
	Enabled             bool
	MaxOpenPullRequests int
	IncludeDrafts       bool
}

// SetCap sets the cap of an organization or a repository by hand. No read of it is stale.
func (s *Server) SetCap(target string, c Cap) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mustTarget(target).settings().cap = lagging[Cap]{value: c}
}

// Cap returns the cap set on the organization or the repository itself.
func (s *Server) Cap(target string) Cap {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mustTarget(target).settings().cap.value.withDefault()
}

func (c Cap) withDefault() Cap {
	c.MaxOpenPullRequests = cmp.Or(c.MaxOpenPullRequests, 1)
	return c
}

func (c *call) getCap(t target) response {
	return success(c.capJSON(t.settings().cap.read(c.now).withDefault()))
}

func (c *call) patchCap(t target) response {
	state := &t.settings().cap
	old := state.value.withDefault()
	body := struct {
		Enabled       *bool `json:"enabled"`
		Max           int   `json:"max_open_pull_requests"`
		IncludeDrafts bool  `json:"include_drafts"`
	}{Max: old.MaxOpenPullRequests, IncludeDrafts: old.IncludeDrafts}
	if apiErr, ok := c.decode(&body); !ok {
		return apiErr
	}
	if body.Enabled == nil {
		return invalid("enabled", "enabled is required")
	}
	if body.Max < 1 || body.Max > 1000 {
		return invalid("max_open_pull_requests", "max_open_pull_requests must be between 1 and 1000")
	}
	state.set(Cap{Enabled: *body.Enabled, MaxOpenPullRequests: body.Max, IncludeDrafts: body.IncludeDrafts}, c.byRequest())
	return success(c.capJSON(state.value))
}

func (c *call) capJSON(value Cap) object {
	body := object{"enabled": value.Enabled, "max_open_pull_requests": value.MaxOpenPullRequests}
	if !c.behavior.IncludeDraftsOmitted {
		body["include_drafts"] = value.IncludeDrafts
	}
	return body
}
