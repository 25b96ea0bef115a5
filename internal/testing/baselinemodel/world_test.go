package baselinemodel

import (
	"context"
	"fmt"
	"slices"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const day = 24 * time.Hour

var (
	owners = []string{"acme", "apex"}
	// pool is small, so that names are reused.
	pool = []string{"a1", "a2", "a3", "b1", "b2", "c1", "c2"}
)

// world is one sequence's GitHub, configuration and state.
type world struct {
	*ghsim.Server
	ctx    context.Context
	t      *rapid.T
	driver *acctest.Driver
	seen   map[string]int

	config config
	state  *acctest.State
	oracle oracle
}

func newWorld(ctx context.Context, t *rapid.T, seen map[string]int) *world {
	sometimes := func(what string) bool { return rapid.IntRange(0, 3).Draw(t, what) == 3 }
	options := ghsim.Options{
		Behavior: ghsim.Behavior{
			GraphQLNoLimitIsNull: sometimes("GraphQLNoLimitIsNull"),
			LimitMutationRefused: sometimes("LimitMutationRefused"),
			MutationsStopAfter:   rapid.SampledFrom([]int{0, 0, 2}).Draw(t, "MutationsStopAfter"),
			HeavyTimesOutAs:      rapid.SampledFrom([]int{0, 502}).Draw(t, "HeavyTimesOutAs"),
			ReadLag:              rapid.SampledFrom([]time.Duration{0, 2 * time.Second}).Draw(t, "ReadLag"),
		},
		Capacity: ghsim.Capacity{MaxMutations: rapid.SampledFrom([]int{0, 0, 3}).Draw(t, "MaxMutations")},
	}
	w := &world{Server: ghsim.New(options), ctx: ctx, t: t, seen: seen}
	w.oracle = oracle{world: w, set: map[int64]write{}}
	w.AddOrganization(owners...)
	for _, name := range pool[:5] {
		w.AddRepository("acme/" + name)
	}
	w.AddRepository("apex/a1")
	w.SetTopics("acme/b1", "sdk")
	w.SetProperty("acme/a2", "tier", "core")
	if sometimes("more than one batch") {
		for i := range 18 {
			w.AddRepository(fmt.Sprint("acme/b-", i))
		}
	}

	provider := acctest.InMemory(w.Server, map[string]string{"GITHUB_TOKEN": w.AddAdminToken("octocat")})
	provider.Clock = &acctest.Clock{OnSleep: w.Advance}
	w.driver = acctest.NewDriver(t, provider)
	w.driver.Provider = acctest.Values{
		"bulk_reads": !sometimes("no bulk reads"), "bulk_writes": !sometimes("no bulk writes"),
		"max_retries": rapid.IntRange(0, 2).Draw(t, "max_retries"),
	}
	w.config = config{Owner: "acme", Level: ghsim.ContributorsOnly, Stricter: [3]selector{2: {Tier: "core"}}, StepDown: 2 * time.Hour}.edit(t)
	return w
}

func (w *world) repositories() []ghsim.Repository {
	return slices.Concat(w.Repositories(owners[0]), w.Repositories(owners[1]))
}

// accidents lets time pass, and changes GitHub behind Terraform's back.
func (w *world) accidents() {
	for range rapid.IntRange(0, 4).Draw(w.t, "accidents") {
		w.drawAccident()()
	}
	w.Advance(rapid.SampledFrom([]time.Duration{time.Minute, 23 * time.Hour, 13 * time.Hour, 4 * day, 160 * day, 200 * day}).Draw(w.t, "time"))
}

// drawAccident returns a change by hand, which may happen later.
func (w *world) drawAccident() func() {
	var (
		kind = rapid.SampledFrom([]string{
			"limit", "lockdown", "lockdown", "retier", "limit", "lift", "retag", "retier", "rename", "add", "delete", "archive", "hide", "block", "fork",
			"transfer", "unreadable", "owner's limit", "owner's lift",
		}).Draw(w.t, "accident")
		index  = rapid.IntRange(0, 7).Draw(w.t, "repository")
		on     = rapid.Bool().Draw(w.t, "on")
		level  = rapid.SampledFrom(levels).Draw(w.t, "level")
		expiry = rapid.SampledFrom([]ghsim.Expiry{ghsim.OneDay, ghsim.OneMonth, ghsim.SixMonths}).Draw(w.t, "expiry")
		name   = rapid.SampledFrom(pool).Draw(w.t, "name")
	)
	return func() {
		// GitHub shows nothing but the second that tells one limit from another.
		w.Advance(time.Second)
		defer w.Advance(time.Second)
		all := w.repositories()
		r := all[index%len(all)]
		free := func(fullName string) bool { _, taken := w.Repository(fullName); return !taken }
		switch full, other := r.FullName(), owners[1-slices.Index(owners, r.Owner)]; {
		case kind == "limit":
			w.SetLimit(full, level, expiry)
		case kind == "lockdown":
			w.SetLimit(full, ghsim.CollaboratorsOnly, ghsim.OneDay)
		case kind == "lift":
			w.RemoveLimit(full)
		case kind == "retag":
			w.SetTopics(full, map[bool][]string{true: {"sdk"}}[on]...)
		case kind == "retier":
			w.SetProperty(full, "tier", map[bool]string{true: "core"}[on])
		case kind == "rename" && free(r.Owner+"/"+name):
			w.RenameRepository(full, name)
		case kind == "add" && free(r.Owner+"/"+name):
			w.AddRepository(r.Owner + "/" + name)
		case kind == "delete" && len(all) > 1:
			w.DeleteRepository(full)
		case kind == "archive":
			w.SetArchived(full, !r.Archived)
		case kind == "hide":
			w.SetPrivate(full, !r.Private)
		case kind == "block":
			w.SetBlocked(full, map[bool]ghsim.Block{true: ghsim.Takedown}[on])
		case kind == "fork":
			w.SetFork(full, !r.Fork)
		case kind == "transfer" && free(other+"/"+r.Name):
			w.TransferRepository(full, other)
		case kind == "unreadable":
			w.SetUnreadable(full, []ghsim.Part{ghsim.TopicsPart, ghsim.PropertiesPart, ghsim.LimitPart}[rank(level)])
		case kind == "owner's limit":
			w.SetLimit(r.Owner, level, ghsim.OneDay)
		case kind == "owner's lift":
			w.RemoveLimit(r.Owner)
		}
	}
}
