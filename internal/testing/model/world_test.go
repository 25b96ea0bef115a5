package model

import (
	"context"
	"fmt"
	"path"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// stranger is an owner that the token cannot administer.
const stranger = "initech"

// reporter is a *testing.T or a *rapid.T.
type reporter interface {
	acctest.Reporter
	Fatalf(format string, args ...any)
	Logf(format string, args ...any)
}

// world is GitHub, one configuration and its state.
type world struct {
	ctx    context.Context
	test   *testing.T
	t      reporter
	sim    *ghsim.Server
	driver *acctest.Driver

	// names holds every name that a repository has had, as GitHub's redirects do.
	names  map[string]int64
	moved  map[targetID]bool
	faults int
	// log holds the requests of the present read or apply. ticks orders them, and
	// the start and end of each change.
	log   exchanges
	ticks atomic.Int64
	// seen counts the situations reached.
	seen map[string]int

	config [slots]block
	state  [slots]*instance
	saved  []plannedChange
	// idle is the last plan of each slot that changed nothing.
	idle [slots]plannedChange
}

func newWorld(t *testing.T, judge reporter, behavior ghsim.Behavior) *world {
	t.Helper()
	sim := ghsim.New(ghsim.Options{Behavior: behavior})
	w := &world{
		ctx: t.Context(), test: t, t: judge, sim: sim,
		names: map[string]int64{}, moved: map[targetID]bool{}, seen: map[string]int{},
	}
	options := acctest.InMemory(sim, nil)
	options.Transport, options.Clock = w, clock{sim}
	w.driver = acctest.NewDriver(judge, options)
	w.driver.Provider = acctest.Values{"token": sim.AddAdminToken("octocat"), "owner": "acme", "max_retries": 0}
	sim.AddOrganization("acme", "globex")
	sim.SetBarrier(stranger, ghsim.Stranger)
	for _, name := range repositories[:4] {
		w.create(name)
	}
	return w
}

// targetID is an owner's login or a repository's ID.
type targetID struct {
	owner string
	id    int64
}

var nowhere targetID

func (t targetID) String() string {
	if t.owner != "" {
		return t.owner
	}
	return fmt.Sprint("repository ", t.id)
}

// truth is what GitHub holds for a target at one moment.
type truth struct {
	at time.Time
	// owner is a repository's.
	owner                     string
	exists, private, archived bool
	// unavailable is a repository that is blocked or beyond the token's reach.
	unavailable  bool
	own, inForce ghsim.Limit
}

func (g truth) overridden() bool { return g.inForce.Level != ghsim.NoLimit && g.inForce != g.own }

// writable leaves aside the owner's limit.
func (g truth) writable() bool { return g.exists && !g.private && !g.unavailable }

// shown is the target's own limit, if a read shows it.
func (g truth) shown() ghsim.Limit {
	if g.private || g.unavailable || g.overridden() {
		return ghsim.Limit{}
	}
	return g.own
}

// shows reports whether a read shows this very limit as the target's own.
func (g truth) shows(l ghsim.Limit) bool { return l.Level != ghsim.NoLimit && g.shown() == l }

// resolve returns what a name leads to now, for the token.
func (w *world) resolve(name string) targetID {
	if !strings.Contains(name, "/") {
		return targetID{owner: name}
	}
	repo, _ := w.sim.RepositoryByID(w.names[name])
	if repo.Private && repo.Owner == stranger {
		return nowhere
	}
	return targetID{id: repo.ID}
}

func (w *world) truth(target targetID) truth {
	if target.owner != "" {
		own := w.sim.OwnLimit(target.owner)
		return truth{at: w.sim.Now(), exists: true, own: own, inForce: own}
	}
	repo, exists := w.sim.RepositoryByID(target.id)
	return truth{
		at: w.sim.Now(), owner: repo.Owner, exists: exists, private: repo.Private, archived: repo.Archived,
		unavailable: repo.Block != ghsim.NotBlocked || repo.Owner == stranger,
		own:         repo.OwnLimit, inForce: repo.LimitInForce,
	}
}

// The changes by hand do nothing where GitHub would refuse them. They come between
// runs, and every read shows them at once: no provider could know of one that a
// lagging read hides, or that falls between its read and its write.

func (w *world) has(name string) bool {
	_, ok := w.sim.Repository(name)
	return ok
}

func (w *world) create(name string) {
	if !w.has(name) {
		w.names[name] = w.sim.AddRepository(name)
	}
}

// rename is also a transfer, if only the owner differs.
func (w *world) rename(from, to string) {
	switch {
	case !w.has(from) || w.has(to):
		return
	case path.Dir(from) == path.Dir(to):
		w.sim.RenameRepository(from, path.Base(to))
	case path.Base(from) == path.Base(to):
		w.sim.TransferRepository(from, path.Dir(to))
	default:
		return
	}
	w.names[to] = w.names[from]
	w.moved[w.resolve(to)] = true
}

// limitByHand lifts the limit if level is none.
func (w *world) limitByHand(name string, level ghsim.Level, expiry ghsim.Expiry) {
	found := w.truth(w.resolve(name))
	if found.writable() && !found.overridden() && (w.has(name) || !strings.Contains(name, "/")) {
		w.sim.SetLimit(name, level, expiry)
	}
}
