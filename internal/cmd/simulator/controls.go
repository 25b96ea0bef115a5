package main

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	advancePath = "/_simulator/advance"
	clickPath   = "/_simulator/limit"
	showPath    = "/_simulator/repositories"
)

// none is the level that lifts a limit.
const none ghsim.Level = "none"

var (
	levels   = []ghsim.Level{ghsim.ExistingUsers, ghsim.ContributorsOnly, ghsim.CollaboratorsOnly, none}
	expiries = []ghsim.Expiry{ghsim.OneDay, ghsim.ThreeDays, ghsim.OneWeek, ghsim.OneMonth, ghsim.SixMonths}
)

// controls is what a person can do to the simulator, beside calling its API.
type controls struct{ sim *ghsim.Server }

func newHandler(sim *ghsim.Server) http.Handler {
	c, mux := controls{sim}, http.NewServeMux()
	mux.Handle("/", sim)
	mux.HandleFunc(advancePath, c.advance)
	mux.HandleFunc(clickPath, c.click)
	mux.HandleFunc(showPath, c.show)
	return mux
}

func (c controls) advance(w http.ResponseWriter, r *http.Request) {
	by, err := time.ParseDuration(r.URL.Query().Get("by"))
	if r.Method != http.MethodPost || err != nil || by < 0 {
		http.Error(w, "Usage: POST "+advancePath+"?by=72h (forward only, in h, m or s)", http.StatusBadRequest)
		return
	}
	c.sim.Advance(by)
	_, _ = fmt.Fprintln(w, "The simulated time is now", c.sim.Now().Format(time.RFC3339))
}

func (c controls) click(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	target, level := strings.ToLower(query.Get("target")), ghsim.Level(query.Get("limit"))
	expiry := cmp.Or(ghsim.Expiry(query.Get("expiry")), ghsim.OneDay)
	repository, isRepository := c.sim.Repository(target)

	switch known := isRepository || target == organization || target == "octocat"; {
	case r.Method != http.MethodPost, !known, !slices.Contains(levels, level), !slices.Contains(expiries, expiry):
		http.Error(w, fmt.Sprintf("Usage: POST %s?target=acme/site&limit=LIMIT&expiry=EXPIRY\n"+
			"target is acme, one of its repositories, or octocat\nlimit is one of %s\nexpiry is one of %s",
			clickPath, levels, expiries), http.StatusBadRequest)
	case repository.Private:
		http.Error(w, "A private repository cannot have a limit.", http.StatusConflict)
	case isRepository && c.sim.OwnLimit(repository.Owner).Level != ghsim.NoLimit:
		http.Error(w, "The repository's owner has a limit: lift that first.", http.StatusConflict)
	default:
		if level == none {
			level = ghsim.NoLimit
		}
		_, _ = fmt.Fprintln(w, "It now has", describe(c.sim.SetLimit(target, level, expiry)))
	}
}

func (c controls) show(w http.ResponseWriter, _ *http.Request) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "REPOSITORY\tKIND\tTOPICS\ttier\tteams\tLIMIT")
	for _, r := range c.sim.Repositories(organization) {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", r.FullName(), kind(r), strings.Join(r.Topics, ","),
			strings.Join(r.Properties["tier"], ","), strings.Join(r.Properties["teams"], ","), describe(r.LimitInForce))
	}
	_ = table.Flush() // A client that has left needs no response.
}

func kind(r ghsim.Repository) string {
	switch {
	case r.Private:
		return "private"
	case r.Archived:
		return "archived"
	case r.Fork:
		return "fork"
	default:
		return ""
	}
}

func describe(l ghsim.Limit) string {
	if l.Level == ghsim.NoLimit {
		return "no limit"
	}
	return fmt.Sprintf("%s until %s, set by the %s", l.Level, l.ExpiresAt.Format(time.RFC3339), l.Origin)
}
