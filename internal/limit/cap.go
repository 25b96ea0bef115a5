package limit

import "cmp"

// GitHub's bounds on a pull request creation cap and its bypass list.
const (
	MinCap         = 1
	MaxCap         = 1000
	MaxBypassUsers = 100
)

// Cap is a pull request creation cap. A nil field is left alone by a write,
// and was not reported by a read.
type Cap struct {
	Enabled       bool   `json:"enabled"`
	Max           *int64 `json:"max_open_pull_requests,omitempty"`
	IncludeDrafts *bool  `json:"include_drafts,omitempty"`
}

// Agrees reports whether no field that both have differs.
func (c Cap) Agrees(other Cap) bool {
	return c.Enabled == other.Enabled && agree(c.Max, other.Max) && agree(c.IncludeDrafts, other.IncludeDrafts)
}

func agree[T comparable](a, b *T) bool { return a == nil || b == nil || *a == *b }

// NeedsWrite reports whether want sets a field to what c is not known to hold.
func (c Cap) NeedsWrite(want Cap) bool {
	maxUnreported := want.Max != nil && c.Max == nil
	draftsUnreported := want.IncludeDrafts != nil && c.IncludeDrafts == nil
	return !c.Agrees(want) || maxUnreported || draftsUnreported
}

// Filled takes from known each field that GitHub did not report.
func (c Cap) Filled(known Cap) Cap {
	c.Max, c.IncludeDrafts = cmp.Or(c.Max, known.Max), cmp.Or(c.IncludeDrafts, known.IncludeDrafts)
	return c
}
