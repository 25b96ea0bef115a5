package model

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

// stranger is an owner that the token cannot administer.
const stranger = "initech"

// repositories are few, so that names are reused. The last does not exist at first.
var repositories = []string{"acme/site", "acme/docs", "acme/api", "octocat/site", "acme/www"}

// world is one sequence's GitHub, configuration and state.
type world struct {
	*ghsim.Server
	test    *testing.T
	t       *rapid.T
	driver  *acctest.Driver
	reached modeltest.Reached
	// names holds every name that a repository has had, as GitHub's redirects do.
	names map[string]int64
	// faulty is true while requests may fail at random, and odd is a repository whose requests all do.
	faulty bool
	odd    target

	config [slots]block
	state  [slots]*instance
}

func newWorld(test *testing.T, t *rapid.T, reached modeltest.Reached) *world { //nolint:thelper // t is the sequence's.
	w := &world{test: test, t: t, reached: reached, names: map[string]int64{}, Server: ghsim.New(ghsim.Options{Behavior: ghsim.Behavior{
		UserWithoutLimitIs204: modeltest.OneIn(t, 2, "UserWithoutLimitIs204"),
		ReadLag:               modeltest.Pick(t, "ReadLag", 0, 0, 3*time.Second),
	}})}
	options := acctest.InMemory(w.Server, nil)
	options.Transport, options.Clock = w, modeltest.Clock{Sim: w.Server}
	w.driver = acctest.NewDriver(t, options)
	w.driver.Provider = acctest.Values{"token": w.AddAdminToken("octocat"), "owner": "acme", "max_retries": modeltest.Pick(t, "max_retries", 0, 1)}
	w.AddOrganization("acme", "globex")
	w.SetBarrier(stranger, ghsim.Stranger)
	for _, name := range repositories[:4] {
		w.create(name)
	}
	w.config[0] = w.drawBlock("acme/site")
	if slot := modeltest.Pick(t, "second slot", 0, 0, 1, 1, organizationSlot); slot != 0 {
		w.config[slot] = w.drawBlock(w.drawName(slot))
	}
	return w
}

// target is an owner's login or a repository's ID. Its zero value is nothing.
type target struct {
	login string
	id    int64
}

func (t target) String() string {
	if t.login != "" {
		return t.login
	}
	return fmt.Sprint("repository ", t.id)
}

// resolve returns what a name leads to now.
func (w *world) resolve(name string) target {
	if !strings.Contains(name, "/") {
		return target{login: name}
	}
	r, _ := w.RepositoryByID(w.names[name])
	return target{id: r.ID}
}

// truth is what GitHub holds for a target.
type truth struct {
	// name and owner are a repository's.
	name, owner string
	// gone is also true of a repository that the token can no longer see.
	gone bool
	// closed is true if the target is gone, private, archived, blocked or a stranger's.
	closed       bool
	own, inForce ghsim.Limit
}

func (g truth) overridden() bool { return g.inForce.Level != ghsim.NoLimit && g.inForce != g.own }

func (g truth) writable() bool { return !g.closed && !g.overridden() }

func (w *world) truth(t target) truth {
	if t.login != "" {
		return truth{own: w.OwnLimit(t.login), inForce: w.OwnLimit(t.login)}
	}
	r, exists := w.RepositoryByID(t.id)
	return truth{
		name: r.FullName(), owner: r.Owner, own: r.OwnLimit, inForce: r.LimitInForce, gone: !exists || r.Private && r.Owner == stranger,
		closed: !exists || r.Private || r.Archived || r.Block != ghsim.NotBlocked || r.Owner == stranger,
	}
}

// accidents changes GitHub behind Terraform's back, and lets time pass.
func (w *world) accidents() {
	for range modeltest.Pick(w.t, "accidents", 0, 1, 1, 2) {
		// GitHub shows nothing but the second that tells one limit from another.
		w.Advance(time.Second)
		switch modeltest.Pick(w.t, "kind", "click", "click", "incident", "to a repository") {
		case "click":
			w.click()
		case "incident":
			w.lockDown()
		default:
			w.befall(w.drawRepository())
		}
	}
	w.Advance(time.Minute)
	switch wait := modeltest.Pick(w.t, "time", "none", "none", "some", "some", "deadline", "deadline", "deadline"); wait {
	case "some":
		w.Advance(modeltest.Pick(w.t, "passes", 13*time.Hour, 2*day, 27*day, 200*day))
	case "deadline":
		w.approachDeadline()
	}
}

// approachDeadline lets time pass until about a date in the configuration, or the end of a limit.
func (w *world) approachDeadline() {
	var deadlines []time.Time
	for _, b := range w.config {
		deadlines = append(deadlines, b.From, b.Until, w.truth(w.resolve(b.Name)).inForce.ExpiresAt)
	}
	deadlines = slices.DeleteFunc(deadlines, w.Now().After)
	slices.SortFunc(deadlines, time.Time.Compare)
	which, early := modeltest.Pick(w.t, "deadline", 0, 0, 1, 2), modeltest.Pick(w.t, "early by", 0, time.Second, 2*time.Hour, 2*time.Hour, 11*time.Hour, 23*time.Hour)
	if len(deadlines) > 0 {
		w.Advance(max(0, deadlines[which%len(deadlines)].Sub(w.Now())-early))
	}
}

// click sets or lifts a limit by hand, where GitHub allows it.
func (w *world) click() {
	name := w.drawRepository()
	if modeltest.OneIn(w.t, 6, "on an owner") {
		name = modeltest.Pick(w.t, "owner", "acme", "acme", "octocat")
	}
	level := modeltest.Pick(w.t, "level", ghsim.CollaboratorsOnly, ghsim.CollaboratorsOnly, ghsim.ContributorsOnly, ghsim.ExistingUsers, ghsim.NoLimit)
	expiry := modeltest.Pick(w.t, "expiry", ghsim.OneDay, ghsim.OneDay, ghsim.OneWeek, ghsim.SixMonths)
	if found := w.truth(w.resolve(name)); found.writable() {
		w.SetLimit(cmp.Or(found.name, name), level, expiry)
	}
}

// lockDown is the commonest click: a moderator locks a managed repository.
func (w *world) lockDown() {
	if found := w.truth(w.resolve(w.config[0].Name)); found.name != "" && found.writable() {
		w.SetLimit(found.name, ghsim.CollaboratorsOnly, modeltest.Pick(w.t, "expiry", ghsim.OneDay, ghsim.OneWeek))
	}
}

func (w *world) drawRepository() string { return w.drawName(modeltest.Pick(w.t, "slot", 0, 0, 1)) }

func (w *world) befall(name string) {
	what := modeltest.Pick(w.t, "accident", "rename", "rename", "rename and reuse", "rename and reuse", "delete", "delete and reuse", "hide", "archive", "block", "transfer", "give away")
	r, exists := w.Repository(name)
	base := path.Base(name)
	switch {
	case !exists && w.has(stranger+"/"+base):
		w.rename(stranger+"/"+base, name)
	case !exists:
		w.create(name)
	case strings.HasPrefix(what, "rename"):
		w.rename(name, r.Owner+"/www")
	case strings.HasPrefix(what, "delete"):
		w.DeleteRepository(name)
	case what == "hide":
		w.SetPrivate(name, !r.Private)
	case what == "archive":
		w.SetArchived(name, !r.Archived)
	case what == "block" && r.Block == ghsim.NotBlocked:
		w.SetBlocked(name, modeltest.Pick(w.t, "block", ghsim.Takedown, ghsim.TermsOfService))
	case what == "block":
		w.SetBlocked(name, ghsim.NotBlocked)
	case what == "transfer":
		w.rename(name, "octocat/"+base)
	case what == "give away":
		w.rename(name, stranger+"/"+base)
	}
	if strings.HasSuffix(what, "reuse") {
		w.create(name)
	}
}

func (w *world) has(name string) bool {
	_, ok := w.Repository(name)
	return ok
}

func (w *world) create(name string) {
	if !w.has(name) {
		w.names[name] = w.AddRepository(name)
	}
}

// rename is a transfer if the owner differs.
func (w *world) rename(from, to string) {
	switch {
	case w.has(to):
		return
	case path.Dir(from) == path.Dir(to):
		w.RenameRepository(from, path.Base(to))
	default:
		w.TransferRepository(from, path.Dir(to))
	}
	w.names[to] = w.names[from]
}
