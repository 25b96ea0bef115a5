package provider_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const bypassEndpoint = "/interaction-limits/pulls/bypass-list"

// newBypassList follows the list of acme/site, among the users u1 to u4.
func newBypassList(t *testing.T) *acctest.Instance {
	t.Helper()
	h := acctest.NewInMemory(t, ghsim.Options{})
	h.AddUser("u1", "u2", "u3", "u4")
	return h.Instance(acctest.BypassList)
}

func exempting(logins ...string) acctest.Values {
	return acctest.Values{"repository": "site", "users": logins}
}

// usersInState takes the logins in sorted order.
func usersInState(logins ...string) acctest.Values {
	users := []any{}
	for _, login := range logins {
		users = append(users, login)
	}
	return acctest.Values{"users": users}
}

func numberedLogins(prefix string, n int) []string {
	logins := make([]string, n)
	for i := range logins {
		logins[i] = fmt.Sprintf("%s%03d", prefix, i)
	}
	return logins
}

// sentUsers checks the writes in order, each as "METHOD login login".
func sentUsers(h *acctest.Harness, want ...string) acctest.Check {
	return func() error {
		var got []string
		for _, write := range h.Writes() {
			var body struct{ Users []string }
			if err := json.Unmarshal([]byte(write.Body), &body); err != nil {
				return err
			}
			got = append(got, write.Method+" "+strings.Join(body.Users, " "))
		}
		if !slices.Equal(got, want) {
			return fmt.Errorf("the writes were %q, want %q", got, want)
		}
		return nil
	}
}

func TestBypassListSendsOnlyTheDifferenceRemovalsFirst(t *testing.T) {
	f := newBypassList(t)
	f.Apply(exempting()).Silent().Wrote().Has(usersInState())
	f.Apply(exempting("u1", "u2")).Silent().Passes(sentUsers(f.Harness, "PUT u1 u2"))
	f.Apply(exempting("u2", "u3")).Silent().Passes(sentUsers(f.Harness, "DELETE u1", "PUT u3"), f.HasBypassList("acme/site", "u2", "u3"))
	f.Apply(exempting("u2")).Silent().Passes(sentUsers(f.Harness, "DELETE u3"))
	f.Apply(exempting()).Silent().Passes(f.HasBypassList("acme/site")).Plans(exempting(), acctest.NoOp)
	f.Destroy().Silent().Wrote()
}

func TestBypassListCreateNamesWhomItRemoves(t *testing.T) {
	f := newBypassList(t)
	f.SetBypassList("acme/site", "u1", "u2", "u3")
	f.Apply(exempting("U2", "u4")).Warned("acme/site", `removed "u1"`, `"u3". Add them`).Passes(sentUsers(f.Harness, "DELETE u1 u3", "PUT u4"))
}

func TestBypassListChangedByHandIsRestored(t *testing.T) {
	f := newBypassList(t)
	config := exempting("U1", "u2")
	f.Apply(config).SetBypassList("acme/site", "u1", "u3")
	f.Plans(config, acctest.Update).Silent().Has(usersInState("U1", "u3"))
	f.Apply(config).Silent().Passes(sentUsers(f.Harness, "DELETE u3", "PUT u2"))
}

func TestBypassListChangedAfterThePlanIsStillAuthoritative(t *testing.T) {
	f := newBypassList(t)
	f.Apply(exempting("u1")).SetBypassList("acme/site", "u4")
	f.TryUnrefreshed(exempting("u1", "u2")).Succeeded().Warned(`removed "u4"`).Passes(f.HasBypassList("acme/site", "u1", "u2"))

	f.SetBypassList("acme/site", "u1", "u3")
	f.Destroy().Passes(f.HasBypassList("acme/site"))
}

func TestBypassListIgnoresLetterCase(t *testing.T) {
	f := newBypassList(t)
	f.AddUser("Hubot")
	f.Apply(exempting("OCTOCAT", "hubot")).Silent().Passes(f.HasBypassList("acme/site", "Hubot", "octocat"))
	f.Plans(exempting("OCTOCAT", "hubot"), acctest.NoOp).Has(usersInState("OCTOCAT", "hubot"))
	f.Apply(exempting("HUBOT", "OctoCat")).Silent().Wrote().Has(usersInState("HUBOT", "OctoCat"))
	f.Apply(exempting("hubot", "u1")).Silent().Passes(sentUsers(f.Harness, "DELETE octocat", "PUT u1"))

	f.Imports("site").Has(usersInState("Hubot", "u1")).Apply(exempting("hubot", "U1")).Silent().Wrote()
}

func TestBypassListOfAHundredIsSwappedForAnother(t *testing.T) {
	f := newBypassList(t)
	first, second := numberedLogins("a", 100), numberedLogins("b", 100)
	f.AddUser(slices.Concat(first, second)...)

	f.Apply(exempting(first...)).Silent().Plans(exempting(first...), acctest.NoOp)
	f.Apply(exempting(second...)).Silent().Passes(
		sentUsers(f.Harness, "DELETE "+strings.Join(first, " "), "PUT "+strings.Join(second, " ")), f.HasBypassList("acme/site", second...))
	f.Imports("site").Has(usersInState(second...))
	f.Destroy().Silent().Passes(f.HasBypassList("acme/site"))
}

func TestBypassListNamesAnUnknownLogin(t *testing.T) {
	f := newBypassList(t)
	mistyped := exempting("u2", "u3", "nobody")
	f.Apply(exempting("u1", "u2"))
	f.Try(mistyped).Failed("acme/site", "nobody", "correct").Has(usersInState("u2")).Passes(f.HasBypassList("acme/site", "u2"))
	if len(f.Diags.At("users")) != 1 {
		t.Errorf("want one error at users, got %s", f.Diags)
	}
	f.Plans(mistyped, acctest.Update)
	f.Apply(exempting("u2", "u3")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3"))
}

// A failed create that left state would be replaced, and so empty the list.
func TestBypassListCreateThatFailsKeepsThoseWhoShouldStay(t *testing.T) {
	f := newBypassList(t)
	f.SetBypassList("acme/site", "u1", "u2")
	f.Try(exempting("u2", "u3", "nobody")).Failed("nobody").Warned(`removed "u1"`)

	f.AfterRequest(func(r ghsim.Request) {
		if !slices.Contains(f.BypassList("acme/site"), "u2") {
			t.Errorf("u2 is not exempt after %s", r)
		}
	})
	f.Apply(exempting("u2", "u3")).Passes(f.HasBypassList("acme/site", "u2", "u3"))
}

func TestBypassListStateSaysWhatGitHubHoldsAfterAFailure(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fault ghsim.Fault
		held  []string
	}{
		"the removal fails":           {ghsim.Fault{Method: http.MethodDelete, Effect: ghsim.BadGateway()}, []string{"u1", "u2"}},
		"the addition fails":          {ghsim.Fault{Method: http.MethodPut, Effect: ghsim.BadGateway()}, []string{"u2"}},
		"all fails after the removal": {ghsim.Fault{Path: "/repos/*/*" + bypassEndpoint, Skip: 2, Effect: ghsim.BadGateway()}, []string{"u2"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newBypassList(t)
			f.Apply(exempting("u1", "u2")).AddFault(c.fault)
			f.TryUnrefreshed(exempting("u2", "u3")).Failed("bypass list of acme/site").Has(usersInState(c.held...)).
				Passes(f.HasBypassList("acme/site", c.held...))

			f.ClearFaults()
			f.Apply(exempting("u2", "u3")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3"))
		})
	}
}

func TestBypassListKeepsARenamedAccountAndSparesItsOldLogin(t *testing.T) {
	f := newBypassList(t)
	f.Apply(exempting("U1", "u2")).RenameOwner("u1", "u1-b")
	f.AddUser("u1")
	f.Plans(exempting("U1", "u2"), acctest.NoOp).Warned("U1 is now named u1-b", "acme/site")
	f.Apply(exempting("U1", "u3")).Passes(sentUsers(f.Harness, "DELETE u2", "PUT u3"), f.HasBypassList("acme/site", "u1-b", "u3"))

	f.SetBypassList("acme/site", "u1", "u1-b", "u3")
	f.Plans(exempting("U1", "u3"), acctest.Update).Has(usersInState("U1", "u1 (another account)", "u3"))
	f.Apply(exempting("U1", "u3")).Passes(sentUsers(f.Harness, "DELETE u1"))

	f.Apply(exempting("u1-b", "u3")).Wrote().Plans(exempting("u1-b", "u3"), acctest.NoOp).Silent()
	f.Apply(exempting("u1", "u1-b")).Silent().Passes(f.HasBypassList("acme/site", "u1", "u1-b"))
}

func TestBypassListNeverAddsTheNewOwnerOfALogin(t *testing.T) {
	f := newBypassList(t)
	f.AddRepository("acme/web")
	applied := f.Apply(exempting("u1")).State
	f.SetBypassList("acme/site")
	f.Plans(exempting("u1"), acctest.Update).Silent()
	planned := f.State

	f.RenameOwner("u1", "u1-b")
	f.State = applied
	f.Plans(exempting("u1"), acctest.NoOp).Warned("u1 is no longer exempt", "Nobody has")
	f.AddUser("u1")
	f.Plans(exempting("u1"), acctest.NoOp).Warned("u1 is no longer exempt", "Another account")

	f.State = planned
	f.TryUnrefreshed(exempting("u1", "u2")).Succeeded().Warned("u1 is no longer exempt").Passes(f.HasBypassList("acme/site", "u2"))
	f.Apply(exempting("u1", "u2").With(acctest.Values{"repository": "web"})).Passes(sentUsers(f.Harness, "PUT u2", "DELETE u2"))
}

func TestBypassListWaitsForReadsThatLag(t *testing.T) {
	f := newBypassList(t)
	f.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second})
	f.Clock.OnSleep = f.Advance
	f.Apply(exempting("u1", "u2")).Silent().Plans(exempting("u1", "u2"), acctest.NoOp)
	f.Apply(exempting("u2", "u3")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3"))

	f.State.Tainted = true
	f.Apply(exempting("u2", "u3")).Silent().Passes(f.HasBypassList("acme/site", "u2", "u3"))

	f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway()})
	f.Apply(exempting("u3", "u4")).Silent().Passes(f.HasBypassList("acme/site", "u3", "u4"))
	f.Try(exempting("u4", "nobody")).Failed("nobody").Has(usersInState("u4"))
	f.Destroy().Silent().Passes(f.HasBypassList("acme/site"))
}

func TestBypassListNamesWhomItRemovedBeforeARetry(t *testing.T) {
	f := newBypassList(t)
	f.SetBypassList("acme/site", "u1")
	f.AddFault(ghsim.Fault{Method: http.MethodPut, Count: 1, Effect: ghsim.BadGateway()})
	f.Apply(exempting("u2")).Warned(`removed "u1"`).Passes(f.HasBypassList("acme/site", "u2"))
}

func TestBypassListNamesARemovalThatGitHubIgnores(t *testing.T) {
	f := newBypassList(t)
	f.AddFault(ghsim.Fault{Method: http.MethodDelete, Effect: ghsim.Respond(http.StatusNoContent, nil, "")})
	f.Apply(exempting("u1", "u2"))
	f.Try(exempting("u2", "u3")).FailedOnce("acme/site", `still lists "u1"`).Has(usersInState("u1", "u2", "u3"))
	f.TryUnrefreshed(nil).FailedOnce("acme/site", `still lists "u1", "u2", "u3"`).Has(usersInState("u1", "u2", "u3"))
}

func TestBypassListRefusesBadLogins(t *testing.T) {
	f := newBypassList(t)
	for _, c := range []struct {
		users any
		says  []string
	}{
		{numberedLogins("a", 101), []string{"at most 100", "101"}},
		{[]string{"https://github.com/octocat"}, []string{`Did you mean "octocat"?`}},
		{[]string{"u1, u2"}, []string{`"u1, u2"`, "1 to 39 letters"}},
		{[]string{strings.Repeat("a", 40)}, []string{"1 to 39 letters"}},
		{[]string{"@acme/maintainers"}, []string{"a team cannot be listed"}},
		{[]any{"u1", nil}, []string{"null"}},
	} {
		f.Validates(acctest.Values{"repository": "site", "users": c.users}).Failed(c.says...)
	}
	f.Validates(exempting("dependabot[bot]", "octocat_acme", "u-1")).Silent()
	f.Validates(exempting(append(numberedLogins("a", 100), "", "@A000")...)).Silent()
}

func TestBypassListKeepsEverySpellingOfWhoIsListed(t *testing.T) {
	config := exempting("", " u2", "@u3", "U1", "u1")
	f := newBypassList(t)
	f.Apply(config).Passes(f.HasBypassList("acme/site", "u1", "u2", "u3")).Plans(config, acctest.NoOp)

	f.SetBypassList("acme/site", "u2", "u3", "u4")
	f.Refresh().Has(usersInState("", " u2", "@u3", "u4"))
	f.Apply(config).Passes(sentUsers(f.Harness, "DELETE u4", "PUT U1"))
	f.Apply(exempting("\r")).Passes(f.HasBypassList("acme/site")).Has(usersInState("\r"))
}

func TestBypassListKnownOnlyAtApplyIsChecked(t *testing.T) {
	f := newBypassList(t).Apply(exempting("u1"))
	f.TryLate(exempting(), usersInState("u2,")).Failed("Invalid users").Passes(f.Requested())
	f.TryLate(exempting(), usersInState("U1")).Silent().Wrote()
	f.TryLate(exempting(), usersInState("u1", "u2")).Silent().Passes(sentUsers(f.Harness, "PUT u2"))
}
