package provider_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

const (
	opened = "all"
	closed = "collaborators_only"

	mutation = "POST /graphql"
)

func newPolicy(t *testing.T) *acctest.Instance {
	t.Helper()
	return acctest.New(t, ghsim.Options{}).Instance(acctest.Policy)
}

func policyOf(issues, pullRequests any) acctest.Values {
	return acctest.Values{"repository": "site", "issues": issues, "pull_requests": pullRequests}
}

func hasPolicy(h *acctest.Harness, repository string, issues, pullRequests ghsim.Creators) acctest.Check {
	return func() error {
		if got, want := h.Policy(repository), (ghsim.Policy{Issues: issues, PullRequests: pullRequests}); got != want {
			return fmt.Errorf("%s has the policy %+v, want %+v", repository, got, want)
		}
		return nil
	}
}

func TestPolicyIsSetRestoredAndOpenedOnAPrivateRepositoryWithoutBulkReads(t *testing.T) {
	f := newPolicy(t)
	f.Provider = acctest.Values{"bulk_reads": false}
	f.SetPrivate("acme/site", true)
	lagReads(f.Harness)
	config := policyOf(closed, closed)

	f.Apply(config).Silent().Wrote(mutation).Passes(hasPolicy(f.Harness, "acme/site", closed, closed)).
		IdentifiedBy(acctest.Values{"owner": "acme", "repository": "site"})
	f.Plans(config, acctest.NoOp).Silent()
	f.Plans(config, acctest.NoOp).Passes(f.Requested("POST /graphql"))

	f.SetPolicy("acme/site", ghsim.Policy{Issues: opened})
	f.Plans(config, acctest.Update).Silent().Has(policyOf(opened, closed))
	f.Apply(config).Silent().Passes(hasPolicy(f.Harness, "acme/site", closed, closed))
	f.Destroy().Silent().Passes(hasPolicy(f.Harness, "acme/site", opened, opened))
}

func TestPolicyLeavesAnUnsetFieldAlone(t *testing.T) {
	f := newPolicy(t)
	f.Apply(policyOf(nil, closed)).SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Plans(policyOf(nil, closed), acctest.NoOp).Has(policyOf(nil, closed))
	f.Destroy().Silent().Passes(hasPolicy(f.Harness, "acme/site", closed, opened))

	f.Apply(policyOf(closed, closed)).Plans(policyOf(closed, nil), acctest.Update).Warned(`acme/site, "pull_requests" stays "collaborators_only"`)
	f.Apply(policyOf(closed, nil)).Wrote().Has(policyOf(closed, nil))
	f.Destroy().Silent().Passes(hasPolicy(f.Harness, "acme/site", opened, closed))
}

func TestPolicyDestroyLeavesWhatSomeoneElseClosed(t *testing.T) {
	f := newPolicy(t)
	f.Apply(policyOf(opened, closed)).SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Refresh().Destroy().Warned(`acme/site, "issues" stays "collaborators_only"`).Passes(hasPolicy(f.Harness, "acme/site", closed, opened))

	f.Apply(policyOf(closed, nil)).SetPolicy("acme/site", ghsim.Policy{Issues: "admins_only"})
	f.Refresh().Has(policyOf("admins_only", nil)).Destroy().Warned(`stays "admins_only"`).Wrote()
}

func TestPolicyImportsBothFields(t *testing.T) {
	f := newPolicy(t)
	f.SetPolicy("acme/site", ghsim.Policy{Issues: closed, PullRequests: closed})
	for _, from := range []any{"acme/site", acctest.Values{"repository": "site"}} {
		f.Imports(from).Silent().Plans(policyOf(closed, closed), acctest.NoOp)
	}
	f.Apply(policyOf(closed, nil)).Silent().Wrote().Destroy().Passes(hasPolicy(f.Harness, "acme/site", opened, closed))
	f.Imports("nothing").FailedOnce("acme/nothing not found").Absent()
}

func TestPolicyTakesNoNullForAll(t *testing.T) {
	f := newPolicy(t)
	kept := f.Apply(policyOf(opened, nil)).State.Values
	f.SetUnreadable("acme/site", ghsim.PolicyPart)
	f.Refresh().FailedOnce("does not show the contribution policy of acme/site", "issues").Has(kept)
	f.TryUnrefreshed(policyOf(closed, nil)).FailedOnce("does not show").Has(kept)
	f.Imports("site").FailedOnce("does not show").Absent()
}

func TestPolicyStateSaysWhatGitHubHoldsAfterAFailure(t *testing.T) {
	f := newPolicy(t)
	kept := f.Apply(policyOf(closed, nil)).State.Values
	failsWith := func(phrases ...string) {
		t.Helper()
		f.TryUnrefreshed(policyOf(opened, closed)).FailedOnce(phrases...).Has(kept)
		f.TryUnrefreshed(nil).FailedOnce(phrases...).Has(kept)
	}

	for says, body := range map[string]string{
		"Unexpected answer":    `{"data":{"r0":null}}`,
		"Something went wrong": `{"errors":[{"message":"Something went wrong"}]}`,
		"Pinned by a rule":     `{"data":{"r0":null},"errors":[{"type":"UNPROCESSABLE","path":["r0"],"message":"Pinned by a rule"}]}`,
		"another repository":   `{"data":{"r0":{"repository":{"databaseId":1,"issueCreationPolicy":"ALL"}}}}`,
	} {
		f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.Respond(http.StatusOK, nil, body)})
		failsWith(says)
		f.ClearFaults()
	}

	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway().AfterApplying()})
	f.TryUnrefreshed(policyOf(opened, nil)).FailedOnce("GitHub is failing").Has(policyOf(opened, nil))
	f.ClearFaults()

	f.SetPrivate("acme/site", true)
	f.AddToken(ghsim.Token{Value: f.Token, User: "octocat", Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}})
	f.Try(policyOf(closed, nil)).FailedOnce("Token cannot administer acme/site", "Administration: write").Has(policyOf(opened, nil))
}

func TestPolicyOpensWhatItClosedThoughTheAnswerWasLost(t *testing.T) {
	f := newPolicy(t).Apply(policyOf(opened, nil))
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway().AfterApplying()})
	f.Try(policyOf(closed, nil)).FailedOnce("GitHub is failing").ClearFaults()
	f.Destroy().Silent().Imports("site").Has(policyOf(opened, opened))
}

func TestPolicyWaitsOutARateLimitOnItsMutation(t *testing.T) {
	f := newPolicy(t)
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Count: 2, Effect: ghsim.Respond(http.StatusOK, nil,
		`{"data":{"r0":null},"errors":[{"type":"RATE_LIMITED","path":["r0"],"message":"Slow down"}]}`)})
	f.Apply(policyOf(closed, nil)).Silent().Passes(hasPolicy(f.Harness, "acme/site", closed, opened))
}

func TestPolicyTouchesOnlyItsOwnRepository(t *testing.T) {
	f := newPolicy(t)
	config := policyOf(closed, nil)
	applied := f.Apply(config).State
	f.RenameRepository("acme/site", "web")
	f.Plans(config, acctest.NoOp).Warned("acme/site is now named acme/web")
	f.Apply(config.With(acctest.Values{"repository": "web"})).Wrote()

	f.AddRepository("acme/site")
	f.SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Apply(policyOf(nil, closed)).Passes(hasPolicy(f.Harness, "acme/site", closed, closed), hasPolicy(f.Harness, "acme/web", opened, opened))

	f.State = applied
	f.Destroy().Warned("another repository").Wrote()
	f.State = applied
	f.Plans(config, acctest.Create).Warned("acme/site is now another repository")
	f.DeleteRepository("acme/site")
	f.State = applied
	f.Plans(config, acctest.Create).Warned("acme/site is gone")
}

func TestPoliciesShareARepositoryByField(t *testing.T) {
	issues := newPolicy(t).Apply(policyOf(closed, nil))
	h := issues.Harness
	pulls, both := h.Instance(acctest.Policy).Apply(policyOf(nil, closed)), h.Instance(acctest.Policy).Apply(policyOf(closed, closed))
	fresh := h.Instance(acctest.Policy)

	for name, c := range map[string]struct {
		changes              []change
		issues, pullRequests ghsim.Creators
		warning              string
	}{
		"one field each":       {[]change{{issues, policyOf(opened, nil)}, {pulls, policyOf(nil, closed)}}, opened, closed, ""},
		"one of two goes":      {[]change{{issues, nil}, {fresh, policyOf(nil, closed)}}, opened, closed, ""},
		"a field is taken":     {[]change{{both, nil}, {fresh, policyOf(nil, closed)}}, opened, closed, "moved"},
		"a field is set twice": {[]change{{both, policyOf(closed, closed)}, {fresh, policyOf(closed, nil)}}, closed, closed, "Two resources"},
	} {
		for i, changes := range bothOrders(c.changes...) {
			h.SetPolicy("acme/site", ghsim.Policy{Issues: closed, PullRequests: closed})
			warnings := together(t, changes...)
			if err := hasPolicy(h, "acme/site", c.issues, c.pullRequests)(); err != nil {
				t.Errorf("%s, order %d: %v", name, i, err)
			}
			if c.warning == "" && len(warnings) > 0 || c.warning != "" && !warnings.Say(c.warning) {
				t.Errorf("%s, order %d: want the warning %q, got %s", name, i, c.warning, warnings)
			}
		}
	}
}

func TestPolicyThatFailedToGoSparesAFieldThatAnotherTook(t *testing.T) {
	f := newPolicy(t).Apply(policyOf(closed, closed))
	run := f.Start()
	run.Converge(t.Context(), acctest.Policy, nil, policyOf(nil, closed))
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway()})
	f.State, f.Diags = run.Destroy(t.Context(), f.State)
	f.FailedOnce("GitHub is failing").ClearFaults()
	f.Destroy().Passes(hasPolicy(f.Harness, "acme/site", opened, closed))
}

func TestPolicyRefusesBadValuesWithTheRightSpelling(t *testing.T) {
	f := newPolicy(t)
	validate := func(config acctest.Values) *acctest.Instance {
		f.Diags = f.Driver().Unconfigured().Validate(t.Context(), acctest.Policy, config)
		return f
	}
	validate(policyOf("COLLABORATORS_ONLY", nil)).FailedOnce("Invalid issues", `Did you mean "collaborators_only"?`)
	validate(policyOf(nil, "everyone")).FailedOnce("Invalid pull_requests", `Did you mean "all"?`)
	validate(policyOf(nil, nil)).FailedOnce(`Set "issues", "pull_requests" or both`)
	validate(policyOf(acctest.Unknown, nil)).Silent()
}

func TestAccPolicyIsSetRestoredAndOpened(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	const config = `
resource "terraform_data" "who" {
  input = "collaborators_only"
}

resource "github_repository_contribution_policy" "issues" {
  repository = "site"
  issues     = terraform_data.who.output
}

resource "github_repository_contribution_policy" "pull_requests" {
  repository    = "site"
  pull_requests = "collaborators_only"
}`
	set := []statecheck.StateCheck{hasPolicy(h, "acme/site", closed, closed), h.Silent()}
	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(hasPolicy(h, "acme/site", opened, opened)),
		Steps: []resource.TestStep{
			{Config: config, ConfigStateChecks: set},
			{
				PreConfig: func() { h.SetPolicy("acme/site", ghsim.Policy{Issues: opened}) },
				Config:    config,
				ConfigPlanChecks: acctest.Plans(acctest.Policy+".issues", plancheck.ResourceActionUpdate,
					plancheck.ExpectResourceAction(acctest.Policy+".pull_requests", plancheck.ResourceActionNoop)),
				ConfigStateChecks: set,
			},
		},
	})
}
