//go:build contract

package contract_test

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// A world is a simulated GitHub, with the targets that the client is driven on.
// It belongs in a synctest bubble, where the client's waits take no time.
type world struct {
	*ghsim.Server
	recorder *recorder
	token    string
	app      ghsim.App
	// The client is made from credentials, which a situation may replace.
	credentials ghclient.Credentials

	site, diary, acme, octocat ghclient.Resolved
}

var appKey = sync.OnceValue(func() *rsa.PrivateKey { return must(rsa.GenerateKey(rand.Reader, 2048)) })

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newWorld(t *testing.T) *world {
	t.Helper()
	sim := ghsim.New(ghsim.Options{})
	sim.AddUser("octocat", "hubot", "monalisa")
	sim.AddRepository("acme/site")
	sim.AddRepository("acme/docs")
	sim.AddRepository("octocat/diary")
	sim.SetLimit("acme/docs", ghsim.ExistingUsers, ghsim.OneWeek)
	sim.SetTopics("acme/docs", "sdk")
	sim.SetProperty("acme/docs", "tier", "core")
	sim.SetMultiSelectProperty("acme/site", "tier", "core", "lab")
	sim.SetBypassList("acme/site", "octocat", "monalisa")

	w := &world{Server: sim, recorder: &recorder{next: sim.Transport()}, token: sim.AddAdminToken("octocat")}
	w.app = sim.AddApp(&appKey().PublicKey, "acme", "octocat")
	w.credentials = must(ghclient.NewToken(w.token))

	client := w.client(t.Context(), false)
	locate := func(target ghclient.Target) ghclient.Resolved {
		return must(client.Locate(t.Context(), ghclient.Ref{Target: target}))
	}
	w.site, w.diary = locate(repository("acme/site")), locate(repository("octocat/diary"))
	w.acme, w.octocat = locate(ghclient.Organization{Login: w.site.Target().Owner()}), locate(ghclient.User{})
	return w
}

func repository(fullName string) ghclient.Repository {
	return ghclient.Repository{Repository: must(names.ParseFullName(fullName))}
}

func (w *world) client(ctx context.Context, bulkReads bool) *ghclient.Client {
	return ghclient.New(ctx, ghclient.Config{Credentials: w.credentials, BulkReads: bulkReads, BulkWrites: true, Transport: w.recorder})
}

// restrict changes what the client's token may do.
func (w *world) restrict(token ghsim.Token) {
	token.Value, token.User = w.token, "octocat"
	w.AddToken(token)
}

func (w *world) useApp(installationID int64) {
	w.credentials = ghclient.NewApp(must(ghclient.ParseAppID(w.app.ClientID)), appKey(), installationID)
}

// addRepositories gives an owner count more, and returns them.
func (w *world) addRepositories(owner string, count int) (added []ghclient.Target) {
	for i := range count {
		name := fmt.Sprintf("%s/repo-%d", owner, i)
		w.AddRepository(name)
		added = append(added, repository(name))
	}
	return added
}

var traits = names.Needs{Topics: true, Properties: []names.Property{"tier"}}

// A call uses one method of the client on each target that it is for.
type call struct {
	method  string
	targets []ghclient.Resolved
	do      func(ghclient.Resolved) error
}

func (w *world) calls(ctx context.Context, c *ghclient.Client) []call {
	var (
		all     = []ghclient.Resolved{w.site, w.diary, w.acme, w.octocat}
		capped  = []ghclient.Resolved{w.site, w.acme}
		site    = []ghclient.Resolved{w.site}
		owners  = []ghclient.Resolved{w.acme, w.octocat}
		hubot   = names.Members{"hubot"}
		most    = int64(limit.MaxCap)
		include = true
	)
	// listed gives a call the first repositories of its target's owner.
	listed := func(do func([]*ghclient.Listed) error) func(ghclient.Resolved) error {
		return func(f ghclient.Resolved) error {
			repos, err := c.ListRepositories(ctx, f.Target().Owner(), names.Needs{})
			if len(repos) == 0 {
				return err
			}
			return do([]*ghclient.Listed{&repos[0], {Repository: repos[len(repos)-1].Repository}})
		}
	}
	return []call{
		{"Locate", all, func(f ghclient.Resolved) error { return errorOf(c.Locate(ctx, pin(f))) }},
		{"ListRepositories", owners, func(f ghclient.Resolved) error { return errorOf(c.ListRepositories(ctx, f.Target().Owner(), traits)) }},
		{"Complete", site, listed(func(repos []*ghclient.Listed) error { return c.Complete(ctx, repos, traits) })},
		{"Reread", site, listed(func(repos []*ghclient.Listed) error { return c.Reread(ctx, repos, traits) })},
		{"ListRepositories", owners, func(f ghclient.Resolved) error {
			return errorOf(c.ListRepositories(ctx, f.Target().Owner(), names.Needs{Policy: true}))
		}},
		{"Reread", site, listed(func(repos []*ghclient.Listed) error { return c.Reread(ctx, repos, names.Needs{Policy: true}) })},
		{"IsPrivate", site, listed(func(repos []*ghclient.Listed) error {
			c.IsPrivate(ctx, repos[0].Repository)
			return nil
		})},
		{"Limit", all, func(f ghclient.Resolved) error {
			_, _, err := c.Limit(ctx, pin(f))
			return err
		}},
		{"LimitTrustingNull", all, func(f ghclient.Resolved) error {
			_, _, err := c.LimitTrustingNull(ctx, pin(f), func(time.Time) bool { return false })
			return err
		}},
		{"SetLimit", all, func(f ghclient.Resolved) (err error) {
			for i, expiry := range limit.Expiries() {
				level := limit.Levels()[i%len(limit.Levels())]
				err = errors.Join(err, errorOf(c.SetLimit(ctx, f, limit.Terms{Level: level, Expiry: expiry})))
			}
			return err
		}},
		{"CurrentLimit", all, func(f ghclient.Resolved) error { return errorOf(c.CurrentLimit(ctx, f)) }},
		{"LiftLimit", append(owners, w.site, w.diary), func(f ghclient.Resolved) error { return c.LiftLimit(ctx, f) }},
		{"SetCap", capped, func(f ghclient.Resolved) error {
			_, enableErr := c.SetCap(ctx, f, limit.Cap{Enabled: true, Max: &most, IncludeDrafts: &include})
			_, disableErr := c.SetCap(ctx, f, limit.Cap{})
			return errors.Join(enableErr, disableErr)
		}},
		{"Cap", capped, func(f ghclient.Resolved) error {
			_, _, err := c.Cap(ctx, pin(f))
			return err
		}},
		{"AddToBypassList", site, func(f ghclient.Resolved) error { return c.AddToBypassList(ctx, f, hubot) }},
		{"BypassList", site, func(f ghclient.Resolved) error {
			_, _, err := c.BypassList(ctx, pin(f))
			return err
		}},
		{"CurrentBypassList", site, func(f ghclient.Resolved) error { return errorOf(c.CurrentBypassList(ctx, f)) }},
		{"RemoveFromBypassList", site, func(f ghclient.Resolved) error { return c.RemoveFromBypassList(ctx, f, hubot) }},
		{"AccountID", site, func(f ghclient.Resolved) error {
			return errors.Join(errorOf(c.AccountID(ctx, f.Target().Owner(), "hubot")), errorOf(c.AccountID(ctx, f.Target().Owner(), "nobody")))
		}},
		{"IsUser", site, func(f ghclient.Resolved) error { return errorOf(c.IsUser(ctx, f.Target().Owner(), "hubot")) }},
		{"SetPolicy", site, func(f ghclient.Resolved) error {
			_, closeErr := c.SetPolicy(ctx, f, limit.Policy{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Collaborators})
			_, openErr := c.SetPolicy(ctx, f, limit.Policy{limit.Issues: limit.Anyone})
			return errors.Join(closeErr, openErr)
		}},
		{"Policy", site, func(f ghclient.Resolved) error {
			_, _, err := c.Policy(ctx, pin(f))
			return err
		}},
		{"WriteBatch", site, listed(func(repos []*ghclient.Listed) error {
			// Zero terms lift the limit.
			writes := []ghclient.Write{ghclient.LimitWrite{}}
			for i, expiry := range limit.Expiries() {
				writes = append(writes, ghclient.LimitWrite{Level: limit.Levels()[i%len(limit.Levels())], Expiry: expiry})
			}
			return errorOf(c.WriteBatch(ctx, slices.Repeat(repos[:1], len(writes)), writes))
		})},
		{"WriteBatch", site, listed(func(repos []*ghclient.Listed) error {
			writes := []ghclient.Write{
				ghclient.PolicyWrite{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Collaborators},
				ghclient.PolicyWrite{limit.Issues: limit.Anyone},
				ghclient.PolicyWrite{limit.PullRequests: limit.Anyone},
			}
			return errorOf(c.WriteBatch(ctx, slices.Repeat(repos[:1], len(writes)), writes))
		})},
		{"WriteAlone", site, listed(func(repos []*ghclient.Listed) error {
			return errors.Join(c.WriteAlone(ctx, repos[0], ghclient.LimitWrite{Level: limit.ExistingUsers, Expiry: limit.SixMonths}),
				c.WriteAlone(ctx, repos[0], ghclient.LimitWrite{}))
		})},
		// These make no request.
		{"WithWriteLock", nil, nil},
		{"Now", nil, nil},
		{"Wait", nil, nil},
		{"WriteDelay", nil, nil},
		{"BatchSize", nil, nil},
	}
}

// callEverything makes every call, and goes on after a failure.
func (w *world) callEverything(ctx context.Context, c *ghclient.Client) (err error) {
	for _, call := range w.calls(ctx, c) {
		for _, target := range call.targets {
			err = errors.Join(err, call.do(target))
		}
	}
	return err
}

func pin(f ghclient.Resolved) ghclient.Ref { return ghclient.Ref{Target: f.Target(), ID: f.Ref().ID} }

func errorOf[T any](_ T, err error) error { return err }
