//go:build contract

package contract_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// A situation is a state of GitHub in which the client is driven.
type situation struct {
	name    string
	arrange func(*world)
	// drive defaults to making every call, without bulk reads.
	drive func(*world, context.Context) error
	// fails shows that the situation came about. Nil means that no call fails.
	fails error
}

var (
	otherReadings = ghsim.Behavior{UserWithoutLimitIs204: true, IncludeDraftsOmitted: true, ListsHaveProperties: true, GraphQLNoLimitIsNull: true}
	everything    = ghsim.AllPermissions()
)

var situations = []situation{
	{name: "a token"},
	{name: "the other readings", arrange: func(w *world) { w.SetBehavior(otherReadings) }},
	{name: "several pages of repositories", arrange: func(w *world) {
		w.addRepositories("acme", 100)
		w.addRepositories("octocat", 100)
	}},
	{name: "a renamed repository", arrange: func(w *world) { w.RenameRepository("acme/site", "web") }},
	{name: "a renamed owner", drive: (*world).followByID},
	{name: "a deleted repository", fails: ghclient.ErrGone, arrange: func(w *world) { w.DeleteRepository("acme/site") }},
	{name: "a private repository", fails: ghclient.ErrPrivate, arrange: func(w *world) { w.SetPrivate("acme/site", true) }},
	{name: "an archived repository", arrange: func(w *world) { w.SetArchived("acme/site", true) }},
	{name: "an owner's limit", fails: ghclient.ErrOverridden, arrange: func(w *world) {
		w.AfterRequest(func(ghsim.Request) { w.SetLimit("acme", ghsim.ExistingUsers, ghsim.OneDay) })
	}},
	{name: "a null policy", arrange: func(w *world) { w.SetUnreadable("acme/site", ghsim.PolicyPart) }},
	{name: "an unknown login", fails: ghclient.ErrRejected, drive: func(w *world, ctx context.Context) error {
		c, nobody := w.client(ctx, false), names.Members{"nobody"}
		return errors.Join(c.AddToBypassList(ctx, w.site, nobody), c.RemoveFromBypassList(ctx, w.site, nobody))
	}},

	{name: "a revoked token", fails: ghclient.ErrBadToken, arrange: func(w *world) { w.RevokeToken(w.token) }},
	{name: "no permission", fails: ghclient.ErrForbidden, arrange: func(w *world) { w.restrict(ghsim.Token{}) }},
	{name: "no scope", fails: ghclient.ErrForbidden, arrange: func(w *world) {
		w.restrict(ghsim.Token{Permissions: everything, Classic: &ghsim.Classic{}})
	}},
	{name: "hidden owners", fails: ghclient.ErrNotFound, arrange: func(w *world) {
		w.restrict(ghsim.Token{Permissions: everything, Hidden: []string{"acme", "octocat"}})
	}},
	{name: "no SAML authorization", fails: ghclient.ErrSSO, arrange: func(w *world) {
		w.restrict(ghsim.Token{Permissions: everything, NeedsSAML: []string{"acme"}})
	}},
	{name: "no quota", fails: ghclient.ErrRateLimited, arrange: func(w *world) {
		w.SetRemaining(w.token, ghsim.Core, 0, w.Now().Add(time.Hour))
	}},
	{name: "a secondary rate limit", fails: ghclient.ErrRateLimited, arrange: func(w *world) {
		w.AddFault(ghsim.Fault{Effect: ghsim.TooManyRequests(time.Minute)})
	}},
	{name: "a rate limit on a user's repositories", fails: ghclient.ErrRateLimited, arrange: func(w *world) {
		w.AddFault(ghsim.Fault{Path: "/users/*/repos", Effect: ghsim.SecondaryRateLimit(0)})
	}},

	{name: "an App", fails: ghclient.ErrNeedsUser, arrange: func(w *world) { w.useApp(0) }},
	{name: "an App that is not installed", fails: ghclient.ErrNotInstalled, arrange: func(w *world) {
		w.UninstallApp(w.app, "acme")
		w.useApp(0)
	}},
	{name: "a suspended installation", fails: ghclient.ErrNotInstalled, arrange: func(w *world) {
		w.SuspendApp(w.app, "acme")
		w.useApp(0)
	}},
	{name: "an unknown installation", fails: ghclient.ErrNotInstalled, arrange: func(w *world) { w.useApp(1) }},
	{name: "an unknown App", fails: ghclient.ErrBadApp, arrange: func(w *world) {
		w.app.ClientID = "Iv23unknown"
		w.useApp(0)
	}},

	{name: "every call in bulk", drive: func(w *world, ctx context.Context) error { return w.callEverything(ctx, w.client(ctx, true)) }},
	{name: "bulk reads", drive: (*world).readFleet},
	{name: "bulk reads with null for no limit", drive: (*world).readFleet, arrange: func(w *world) { w.SetBehavior(otherReadings) }},
	{name: "bulk reads under an owner's limit", drive: (*world).readFleet, arrange: func(w *world) {
		w.SetLimit("acme", ghsim.ContributorsOnly, ghsim.OneDay)
		w.SetLimit("octocat", ghsim.CollaboratorsOnly, ghsim.OneDay)
	}},
	{name: "bulk reads that ask too much", drive: (*world).readFleet, arrange: func(w *world) {
		w.SetCapacity(ghsim.Capacity{MaxQueryRepositories: 15})
	}},
	{name: "bulk reads with a passing fault", drive: (*world).readFleet, arrange: func(w *world) {
		w.AddFault(ghsim.Fault{Path: "/graphql", Count: 1, Effect: ghsim.SomethingWentWrong()})
	}},
	{name: "bulk reads with one repository's errors", drive: (*world).readFleet, arrange: func(w *world) {
		w.AddGraphFault(ghsim.GraphFault{Repository: "acme/docs", Field: "interactionAbility"}, ghsim.GraphFault{Repository: "acme/site", Count: 1})
	}},
	{name: "bulk reads with no quota", drive: (*world).readFleet, arrange: func(w *world) {
		w.SetRemaining(w.token, ghsim.GraphQL, 0, w.Now().Add(time.Hour))
	}},
	{name: "bulk reads with a revoked token", drive: (*world).readFleet, fails: ghclient.ErrBadToken, arrange: func(w *world) {
		w.RevokeToken(w.token)
	}},
}

// followByID finds an organization and its repository after a rename, which leaves
// the organization no redirect.
func (w *world) followByID(ctx context.Context) error {
	w.RenameOwner("acme", "apex")
	c := w.client(ctx, false)
	return errors.Join(errorOf(c.Locate(ctx, pin(w.acme))), errorOf(c.Locate(ctx, pin(w.site))))
}

// readFleet reads enough repositories for a batch by name, with one that is
// missing, and lists enough for cursors in both directions.
func (w *world) readFleet(ctx context.Context) (err error) {
	c := w.client(ctx, true)
	fleet := w.addRepositories("acme", 320)
	for _, target := range append(fleet[:10], repository("acme/missing"), repository("acme/docs")) {
		if _, _, failure := c.Limit(ctx, ghclient.Ref{Target: target}); !errors.Is(failure, ghclient.ErrGone) {
			err = errors.Join(err, failure)
		}
	}
	for _, owner := range []ghclient.Resolved{w.acme, w.octocat} {
		err = errors.Join(err, errorOf(c.ListRepositories(ctx, owner.Target().Owner(), names.Needs{})))
	}
	return err
}

// record plays the situation out in a world of its own.
func (s situation) record(t *testing.T) (exchanges []exchange) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		if s.arrange != nil {
			s.arrange(w)
		}
		var err error
		if s.drive != nil {
			err = s.drive(w, t.Context())
		} else {
			err = w.callEverything(t.Context(), w.client(t.Context(), false))
		}
		if !errors.Is(err, s.fails) {
			t.Errorf("with %s: the client gave %v, want %v", s.name, err, s.fails)
		}
		synctest.Wait()
		exchanges = w.recorder.take()
	})
	return exchanges
}
