package model

import (
	"path"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// A slot is a resource's address. The first three are repositories' limits.
const (
	organizationSlot = 3 + iota
	userSlot
	slots
)

var types = [slots]string{acctest.RepositoryLimit, acctest.RepositoryLimit, acctest.RepositoryLimit, acctest.OrganizationLimit, acctest.UserLimit}

var lengths = map[ghsim.Expiry]struct{ shortest, longest time.Duration }{
	ghsim.OneDay: {day, day}, ghsim.ThreeDays: {3 * day, 3 * day}, ghsim.OneWeek: {7 * day, 7 * day},
	ghsim.OneMonth: {28 * day, 31 * day}, ghsim.SixMonths: {181 * day, 184 * day},
}

// block is a resource block. Without a name there is none.
type block struct {
	Name     string
	Spelling int
	Level    ghsim.Level
	// Expiry does not count if there is an until.
	Expiry ghsim.Expiry
	// OneTime is renew = false.
	OneTime      bool
	KeepStricter choice
	// RenewBefore is zero if it is left out, and noWindow for "0s".
	RenewBefore, StepDown time.Duration
	modeltest.Dates
}

// choice is an optional boolean argument.
type choice string

const (
	unset choice = ""
	yes   choice = "true"
	no    choice = "false"

	noWindow time.Duration = -1
)

// floor reports whether the block keeps stricter limits, once it has started.
func (b block) floor() bool { return b.Level != "" && !b.OneTime && b.KeepStricter != no }

// window is how long before its end the limit must be renewed.
func (b block) window() time.Duration {
	switch {
	case b.RenewBefore != 0:
		return max(0, b.RenewBefore)
	case b.Until.IsZero():
		return lengths[b.Expiry].shortest / 2
	}
	return lengths[ghsim.SixMonths].shortest / 2
}

func (b block) dated() bool { return b.Dates != modeltest.Dates{} }

func (b block) wantedAt(now time.Time) bool { return b.Name != "" && b.Include(now) }

// valid returns the block without the arguments that conflict with the others.
func (b block) valid() block {
	if b.Name == "" {
		return block{}
	}
	if b.OneTime {
		b.RenewBefore, b.KeepStricter, b.Dates = 0, unset, modeltest.Dates{}
	}
	if !b.floor() {
		b.StepDown = 0
	}
	if b.Until.IsZero() && b.RenewBefore >= lengths[b.Expiry].shortest {
		b.RenewBefore = 0
	}
	return b
}

func (b block) values(slot int) acctest.Values {
	if b.Name == "" {
		return nil
	}
	values := b.Arguments().With(acctest.Values{"limit": b.Level})
	if b.Until.IsZero() && b.Expiry != ghsim.OneDay {
		values["expiry"] = b.Expiry
	}
	if b.OneTime {
		values["renew"] = false
	}
	if b.KeepStricter != unset {
		values["keep_stricter"] = b.KeepStricter == yes
	}
	if b.RenewBefore == noWindow {
		values["renew_before"] = "0s"
	}
	for name, length := range map[string]time.Duration{"renew_before": b.RenewBefore, "step_down_before": b.StepDown} {
		if length > 0 {
			values[name] = strings.TrimSuffix(length.String(), "0m0s")
		}
	}

	name, short := b.Name, b.Spelling >= 2
	if b.Spelling%2 == 1 {
		name = strings.ToUpper(name)
	}
	switch {
	case slot == userSlot, short && b.Name == "acme":
	case slot == organizationSlot:
		values["organization"] = name
	case short && path.Dir(b.Name) == "acme":
		values["repository"] = path.Base(name)
	case short:
		values["repository"], values["owner"] = path.Base(name), path.Dir(name)
	default:
		values["repository"] = name
	}
	return values
}

func (w *world) drawName(slot int) string {
	switch slot {
	case organizationSlot:
		return modeltest.Pick(w.t, "organization", "acme", "acme", "acme", "globex")
	case userSlot:
		return "octocat"
	}
	// Two resources on one target always get a warning, which would hide the lack of another.
	own := slices.Repeat(repositories[slot:slot+1], 7)
	return modeltest.Pick(w.t, "repository", append(own, repositories...)...)
}

func (w *world) drawBlock(name string) block {
	b := block{Name: name, Level: modeltest.Pick(w.t, "limit", modeltest.Levels...), Expiry: ghsim.OneDay}
	if !modeltest.OneIn(w.t, 4, "default expiry") {
		b = w.editArgument(b, "expiry")
	}
	for _, argument := range modeltest.Pick(w.t, "with", [][]string{
		nil, nil, nil, nil,
		{"step_down_before"},
		{"step_down_before"},
		{"step_down_before"},
		{"renew_before"},
		{"keep_stricter"},
		{"keep_stricter", "renew_before"},
		{"renew"},
		{"dates"},
		{"dates"},
		{"dates", "keep_stricter"},
	}...) {
		b = w.editArgument(b, argument)
	}
	return b.valid()
}

func (w *world) editArgument(b block, argument string) block {
	switch argument {
	case "spelling":
		b.Spelling = modeltest.Pick(w.t, argument, 0, 1, 2, 3)
	case "limit":
		b.Level = modeltest.Pick(w.t, argument, modeltest.Levels...)
	case "expiry":
		b.Expiry = modeltest.Pick(w.t, argument, modeltest.Expiries...)
	case "renew":
		b.OneTime, b.Expiry = !b.OneTime, modeltest.Pick(w.t, "new expiry", b.Expiry, ghsim.ThreeDays, ghsim.OneWeek)
	case "renew_before":
		b.RenewBefore = modeltest.Pick(w.t, argument, 12*time.Hour, 2*day, 30*day, 170*day, 0, noWindow)
	case "keep_stricter":
		b.KeepStricter, b.OneTime = modeltest.Pick(w.t, argument, no, no, yes, unset), false
	case "step_down_before":
		b.StepDown = modeltest.Pick(w.t, "step_down_before", 12*time.Hour, 12*time.Hour, 12*time.Hour, 3*time.Hour, 0)
	case "dates":
		from := modeltest.Pick(w.t, "from", 0, 0, -day, 12*time.Hour, 3*day)
		until := modeltest.Pick(w.t, "until", 0, -time.Hour, 5*time.Hour, 2*day, 5*day, 14*day, 40*day, 300*day)
		b.Dates, b.OneTime = modeltest.DatesIn(w.Now(), from, until), false
	}
	return b
}

// edit changes one block, or moves blocks between addresses.
func (w *world) edit() {
	slot := modeltest.Pick(w.t, "slot", 0, 0, 0, 0, 1, 1, 1, 2, organizationSlot, organizationSlot, userSlot)
	b := &w.config[slot]
	if b.Name == "" {
		*b = w.drawBlock(w.drawName(slot))
		return
	}
	switch what := modeltest.Pick(w.t, "edit", "limit", "limit", "limit", "expiry", "renew", "renew", "renew_before", "keep_stricter",
		"step_down_before", "dates", "dates", "spelling", "target", "new name", "remove", "remove", "shift", "successor", "owner for repository"); what {
	case "target":
		// The third slot is mostly empty, so its repository is mostly free.
		b.Name = w.drawName(max(slot, 2))
	case "new name":
		if r, exists := w.RepositoryByID(w.state[slot].target().id); exists {
			b.Name = r.FullName()
		}
	case "remove":
		*b = block{}
	case "shift":
		w.config[0], w.config[1], w.config[2] = w.config[1], w.config[2], w.config[0]
	case "successor":
		first := &w.config[0]
		first.Dates, first.OneTime = modeltest.DatesIn(w.Now(), 0, 5*time.Hour), false
		w.config[2] = w.drawBlock(first.Name)
		w.config[2].Dates, w.config[2].OneTime = modeltest.Dates{From: first.Until}, false
	case "owner for repository":
		w.config[organizationSlot], w.config[2] = block{}, w.drawBlock("acme/api")
	default:
		*b = w.editArgument(*b, what)
	}
	for slot, b := range w.config {
		w.config[slot] = b.valid()
	}
}
