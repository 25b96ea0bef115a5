package baselinemodel

import (
	"context"
	"fmt"
	"slices"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/modeltest"
)

var (
	owners = []string{"acme", "apex"}
	// pool is small, so that names are reused.
	pool = []string{"a1", "a2", "a3", "b1", "b2", "c1", "c2"}
)

// world is one sequence's GitHub, configuration and state.
type world struct {
	*ghsim.Server
	ctx     context.Context
	t       *rapid.T
	driver  *acctest.Driver
	reached modeltest.Reached
	// faulty is true while any request may fail. odd is a repository that responds wrongly in
	// this run, and unreadable holds what the token cannot read of each.
	faulty     bool
	odd        int64
	unreadable map[int64][]ghsim.Part

	config config
	state  *acctest.State
	// stored is the configuration that state holds.
	stored config
	// set is the last limit that this baseline set on each repository.
	set map[int64]write
	// origins says how each repository's limit was set, by anyone. GitHub does not.
	origins map[int64]origin
	// doubted holds the repositories whose last write did not plainly succeed.
	doubted map[int64]bool
	// losesState is one in how many runs start with no state.
	losesState int
}

type origin struct {
	at     time.Time
	expiry ghsim.Expiry
}

// slack is how far off a start may be that is told from the limit's end. Around
// the end of a month, several starts lead to the same one.
func (o origin) slack() time.Duration {
	if date := o.at.UTC().Day(); date >= 28 || date <= 3 {
		return 3 * day
	}
	return 0
}

type write struct {
	limit ghsim.Limit
	// owner is set if the baseline must know of the write, as long as it stays with that owner.
	owner string
}

func newWorld(ctx context.Context, t *rapid.T, reached modeltest.Reached) *world {
	sometimes := func(what string) bool { return modeltest.OneIn(t, 4, what) }
	options := ghsim.Options{
		Behavior: ghsim.Behavior{
			GraphQLNoLimitIsNull: sometimes("GraphQLNoLimitIsNull"),
			LimitMutationRefused: sometimes("LimitMutationRefused"),
			ListsHaveProperties:  sometimes("ListsHaveProperties"),
			MutationsStopAfter:   modeltest.Pick(t, "MutationsStopAfter", 0, 0, 0, 2),
			HeavyTimesOutAs:      modeltest.Pick(t, "HeavyTimesOutAs", 0, 502),
			ReadLag:              modeltest.Pick(t, "ReadLag", 0, 2*time.Second),
		},
		Capacity: ghsim.Capacity{MaxMutations: modeltest.Pick(t, "MaxMutations", 0, 0, 0, 3)},
	}
	w := &world{Server: ghsim.New(options), ctx: ctx, t: t, reached: reached, unreadable: map[int64][]ghsim.Part{}, set: map[int64]write{}}
	w.origins, w.doubted = map[int64]origin{}, map[int64]bool{}
	w.losesState = modeltest.Pick(t, "loses its state in one run of", 20, 20, 3, 1)
	w.AddOrganization(owners...)
	for _, name := range pool[:5] {
		w.AddRepository("acme/" + name)
	}
	w.AddRepository("apex/a1")
	w.SetTopics("acme/b1", "sdk")
	w.SetProperty("acme/a2", "tier", "core")
	if modeltest.OneIn(t, 6, "more than one batch") {
		for i := range 18 {
			w.AddRepository(fmt.Sprint("acme/b-", i))
		}
	}

	provider := acctest.InMemory(w.Server, map[string]string{"GITHUB_TOKEN": w.AddAdminToken("octocat")})
	provider.Clock = modeltest.Clock{Sim: w.Server}
	w.driver = acctest.NewDriver(t, provider)
	w.driver.Provider = acctest.Values{
		"bulk_reads": !sometimes("no bulk reads"), "bulk_writes": !sometimes("no bulk writes"), "max_retries": modeltest.Pick(t, "max_retries", 0, 1, 2),
	}
	w.config = config{
		Owner: "acme", Level: modeltest.Pick(t, "limit", modeltest.Levels[:2]...), Exclude: selector{Forks: true}, StepDownBefore: 12 * time.Hour,
		Stricter: [3]stricter{{Level: ghsim.CollaboratorsOnly, Selector: selector{Tier: "core"}}},
	}
	if modeltest.OneIn(t, 2, "starts with a holiday") {
		w.config.Stricter[2] = w.drawHoliday()
	}
	w.edit()
	return w
}

func (w *world) repositories() []ghsim.Repository {
	return slices.Concat(w.Repositories(owners[0]), w.Repositories(owners[1]))
}

// accidents changes GitHub behind Terraform's back, and lets time pass.
func (w *world) accidents() {
	for range modeltest.Pick(w.t, "accidents", 0, 1, 2, 3) {
		w.drawAccident()()
	}
	w.Advance(modeltest.Pick(w.t, "time", time.Minute, time.Minute, 23*time.Hour, 13*time.Hour, 13*time.Hour, 4*day, 15*day, 100*day, 160*day, 200*day))
}

// apart is the time between a change by hand and the baseline's writes. GitHub shows only a
// limit's level and end, and two ends within two seconds count as the same limit.
const apart = 3 * time.Second

// drawAccident returns a change by hand, which may happen later.
func (w *world) drawAccident() func() {
	var (
		kind = modeltest.Pick(w.t, "accident",
			"limit", "limit", "lockdown", "lockdown", "lockdown of all", "lift", "retag", "retier", "retier", "rename", "add", "delete", "archive",
			"hide", "block", "fork", "fork", "transfer", "unreadable", "untag all", "owner's limit", "owner's lift")
		index  = modeltest.Pick(w.t, "repository", 0, 1, 2, 3, 4, 5, 6, 22)
		on     = modeltest.OneIn(w.t, 2, "on")
		level  = modeltest.Pick(w.t, "level", modeltest.Levels...)
		expiry = modeltest.Pick(w.t, "expiry", ghsim.OneDay, ghsim.OneDay, ghsim.OneWeek, ghsim.OneMonth, ghsim.SixMonths)
		part   = modeltest.Pick(w.t, "part", ghsim.TopicsPart, ghsim.PropertiesPart, ghsim.LimitPart)
		name   = modeltest.Pick(w.t, "name", pool...)
	)
	return func() {
		w.Advance(apart)
		defer w.Advance(apart)
		all := w.repositories()
		r := all[index%len(all)]
		free := func(fullName string) bool { _, taken := w.Repository(fullName); return !taken }
		switch full, other := r.FullName(), owners[1-slices.Index(owners, r.Owner)]; {
		case kind == "limit":
			w.click(r, level, expiry)
		case kind == "lockdown":
			w.click(r, ghsim.CollaboratorsOnly, expiry)
		case kind == "lockdown of all":
			w.lockDown()
		case kind == "lift":
			w.RemoveLimit(full)
		case kind == "retag":
			w.SetTopics(full, map[bool][]string{true: {"sdk"}}[on]...)
		case kind == "retier":
			w.SetProperty(full, "tier", map[bool]string{true: "core"}[on])
		case kind == "untag all":
			w.untagAll()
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
			w.unreadable[r.ID] = []ghsim.Part{part}
			w.SetUnreadable(full, part)
		case kind == "owner's limit":
			w.SetLimit(r.Owner, level, ghsim.OneDay)
		case kind == "owner's lift":
			w.RemoveLimit(r.Owner)
		}
	}
}

// click sets a limit by hand, which GitHub refuses under the owner's. Reads show it at
// once, since no provider could spare a limit that they hide.
func (w *world) click(r ghsim.Repository, level ghsim.Level, expiry ghsim.Expiry) {
	if !overridden(r) {
		w.SetLimit(r.FullName(), level, expiry)
		w.origins[r.ID] = origin{w.Now(), expiry}
		w.ShowStaleLimit(r.FullName(), ghsim.Limit{}, 0)
	}
}

func (w *world) lockDown() {
	for _, r := range w.repositories() {
		w.click(r, ghsim.CollaboratorsOnly, ghsim.OneDay)
	}
}

func (w *world) untagAll() {
	for _, r := range w.repositories() {
		w.SetTopics(r.FullName())
		w.SetProperty(r.FullName(), "tier", "")
	}
}

func overridden(r ghsim.Repository) bool {
	return r.LimitInForce.Level != ghsim.NoLimit && r.LimitInForce != r.OwnLimit
}

// addOddRepository makes one repository respond wrongly, until endTrouble.
func (w *world) addOddRepository() {
	all := w.repositories()
	r := all[modeltest.Pick(w.t, "odd repository", 0, 0, 1, 2, 3, 4)%len(all)]
	w.odd = r.ID
	switch modeltest.Pick(w.t, "oddity", "fails by every route", "fails by every route", "INTERNAL in queries", "INTERNAL in mutations", "stale owner's limit") {
	case "fails by every route":
		w.FailLimit(r.FullName(), modeltest.Pick(w.t, "status", modeltest.OddStatuses...))
	case "INTERNAL in queries":
		w.AddGraphFault(ghsim.GraphFault{Repository: r.FullName()})
	case "INTERNAL in mutations":
		w.AddGraphFault(ghsim.GraphFault{Repository: r.FullName(), Mutation: true})
	case "stale owner's limit":
		// That limit overwrote the repository's own.
		w.RemoveLimit(r.FullName())
		end := w.Now().Add(modeltest.Pick(w.t, "which ends in", day, -time.Hour)).Truncate(time.Second)
		w.ShowStaleLimit(r.FullName(), ghsim.Limit{Level: ghsim.CollaboratorsOnly, Origin: ghsim.OriginOrganization, ExpiresAt: end}, 2*day)
	}
}

func (w *world) addFault() {
	w.faulty = true
	fault := modeltest.DrawFault(w.t, w.Now())
	if modeltest.OneIn(w.t, 6, "something went wrong") {
		fault.Path, fault.Effect = "/graphql", ghsim.SomethingWentWrong()
	}
	w.AddFault(fault)
}

func (w *world) endTrouble() {
	w.ClearFaults()
	if r, exists := w.RepositoryByID(w.odd); exists {
		w.ShowStaleLimit(r.FullName(), ghsim.Limit{}, 0)
	}
	w.faulty, w.odd = false, 0
}
