package baselinemodel

import (
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// selector has at most one entry of each kind. Its zero value matches nothing.
type selector struct {
	Names, Topic, Tier string
	Forks              bool
}

var selectors = []selector{
	{}, {}, {Names: "*"}, {Names: "a*"}, {Names: "b*"}, {Topic: "sdk"}, {Tier: "core"}, {Forks: true}, {Names: "a*", Topic: "sdk"}, {Tier: "core", Forks: true},
}

func (s selector) matches(r ghsim.Repository) bool {
	return s.Names != "" && strings.HasPrefix(r.Name, strings.TrimSuffix(s.Names, "*")) || slices.Contains(r.Topics, s.Topic) ||
		s.Tier != "" && slices.Contains(r.Properties["tier"], s.Tier) || s.Forks && r.Fork
}

func (s selector) values() acctest.Values {
	values := acctest.Values{"names": []string{}}
	if s.Names != "" {
		values["names"] = []string{s.Names}
	}
	if s.Topic != "" {
		values["topics"] = []string{s.Topic}
	}
	if s.Tier != "" {
		values["properties"] = acctest.Values{"tier": []string{s.Tier}}
	}
	if s.Forks {
		values["forks"] = true
	}
	return values
}

// stricter is a stricter block, which is left out if it has no level.
type stricter struct {
	Level    ghsim.Level
	Selector selector
	modeltest.Dates
}

// config is a baseline's configuration. Its zero value, a destroy, selects nothing.
type config struct {
	Owner                      string
	Level                      ghsim.Level
	Include, Exclude, StepDown selector
	Stricter                   [3]stricter
	StepDownBefore             time.Duration
}

// edit changes one argument or block.
func (w *world) edit() {
	c := &w.config
	what := modeltest.Pick(w.t, "edit", "limit", "limit", "include", "exclude", "stricter", "stricter", "step_down_before", "owner",
		"holiday", "holiday", "holiday", "end the holiday", "step_down", "step_down")
	switch what {
	case "limit":
		c.Level = modeltest.Pick(w.t, what, modeltest.Levels...)
	case "include":
		c.Include = modeltest.Pick(w.t, what, selectors...)
	case "exclude":
		c.Exclude = modeltest.Pick(w.t, what, selectors...)
	case "stricter":
		c.Stricter[modeltest.Pick(w.t, "block", 0, 1)] = w.drawStricter()
	case "holiday":
		c.Stricter[modeltest.Pick(w.t, "block", 2, 2, 1)] = w.drawHoliday()
	case "end the holiday":
		c.Stricter[2].Dates = modeltest.Dates{Until: w.Now()}
	case "step_down":
		c.StepDown = modeltest.Pick(w.t, what, selectors...)
	case "step_down_before":
		c.StepDownBefore = modeltest.Pick(w.t, what, 0, 2*time.Hour, 12*time.Hour)
	case "owner":
		c.Owner = modeltest.Pick(w.t, what, owners...)
	}
}

func (w *world) drawStricter() stricter {
	return stricter{Level: modeltest.Pick(w.t, "level", ghsim.CollaboratorsOnly, ghsim.ContributorsOnly), Selector: modeltest.Pick(w.t, "selector", selectors[1:]...)}
}

func (w *world) drawHoliday() stricter {
	holiday := w.drawStricter()
	if modeltest.OneIn(w.t, 2, "everywhere") {
		holiday.Selector = selector{Names: "*"}
	}
	from := modeltest.Pick(w.t, "from", 0, 0, -day, 12*time.Hour, 30*time.Hour, 3*day)
	until := modeltest.Pick(w.t, "until", 30*time.Hour, 4*day+time.Hour, 14*day, 14*day, 300*day, 0, -time.Hour)
	holiday.Dates = modeltest.DatesIn(w.Now(), from, until)
	return holiday
}

// floor is NoLimit for a repository that is not selected.
func (c config) floor(r ghsim.Repository, now time.Time) ghsim.Level {
	return c.strictest(r, func(s stricter) bool { return s.Include(now) })
}

func (c config) undatedFloor(r ghsim.Repository) ghsim.Level {
	return c.strictest(r, func(s stricter) bool { return s.Dates == modeltest.Dates{} })
}

// floorDropsBy reports whether a block's end takes a repository's floor below its limit before that ends.
func (c config) floorDropsBy(r ghsim.Repository, now time.Time) bool {
	return slices.ContainsFunc(c.Stricter[:], func(s stricter) bool {
		return !s.Over(now) && s.Over(r.OwnLimit.ExpiresAt) && modeltest.Below(c.floor(r, s.Until), r.OwnLimit.Level)
	})
}

// setByBlock reports whether a repository's limit was set for six months at the level of a
// dated block that matches it, and between that block's dates, give or take slack.
func (c config) setByBlock(r ghsim.Repository, set origin, slack time.Duration) bool {
	return set.expiry == ghsim.SixMonths && slices.ContainsFunc(c.Stricter[:], func(s stricter) bool {
		between := !set.at.Add(slack).Before(s.From) && !s.Over(set.at.Add(-slack-time.Nanosecond))
		return s.Dates != modeltest.Dates{} && s.Level == r.OwnLimit.Level && s.Selector.matches(r) && between
	})
}

func (c config) strictest(r ghsim.Repository, counts func(stricter) bool) ghsim.Level {
	if !c.selects(r) {
		return ghsim.NoLimit
	}
	floor := c.Level
	for _, s := range c.Stricter {
		if modeltest.Below(floor, s.Level) && s.Selector.matches(r) && counts(s) {
			floor = s.Level
		}
	}
	return floor
}

func (c config) selects(r ghsim.Repository) bool {
	return r.Owner == c.Owner && inReach(r) && !c.Exclude.matches(r) && (c.Include == selector{} || c.Include.matches(r))
}

func inReach(r ghsim.Repository) bool {
	return !r.Private && !r.Archived && r.Block == ghsim.NotBlocked
}

func (c config) values() acctest.Values {
	if c == (config{}) {
		return nil
	}
	blocks := []acctest.Values{}
	for _, s := range c.Stricter {
		if s.Level != ghsim.NoLimit {
			blocks = append(blocks, s.Selector.values().With(s.Arguments()).With(acctest.Values{"limit": s.Level}))
		}
	}
	values := acctest.Values{"owner": c.Owner, "limit": c.Level, "stricter": blocks}
	for name, s := range map[string]selector{"include": c.Include, "exclude": c.Exclude, "step_down": c.StepDown} {
		if s != (selector{}) {
			values[name] = s.values()
		}
	}
	if c.StepDownBefore > 0 {
		values["step_down_before"] = c.StepDownBefore.String()
	}
	return values
}
