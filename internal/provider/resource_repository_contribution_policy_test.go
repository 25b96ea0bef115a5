package provider_test

import (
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
	return acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.Policy)
}

func policyOf(issues, pullRequests any) acctest.Values {
	return acctest.Values{"repository": "site", "issues": issues, "pull_requests": pullRequests}
}

func TestPolicyIsSetRestoredAndOpenedOnAPrivateRepositoryWithoutBulkReads(t *testing.T) {
	f := newPolicy(t)
	f.Provider = acctest.Values{"bulk_reads": false}
	f.SetPrivate("acme/site", true)
	config := policyOf(closed, closed)

	f.Apply(config).Silent().Wrote(mutation).Passes(f.HasPolicy("acme/site", closed, closed))
	f.Plans(config, acctest.NoOp).Silent()

	f.SetPolicy("acme/site", ghsim.Policy{Issues: opened})
	f.Plans(config, acctest.Update).Silent().Has(policyOf(opened, closed))
	f.Apply(config).Silent().Passes(f.HasPolicy("acme/site", closed, closed))
	f.Destroy().Silent().Passes(f.HasPolicy("acme/site", opened, opened))
}

func TestPolicyLeavesAnUnsetFieldAlone(t *testing.T) {
	f := newPolicy(t)
	f.Apply(policyOf(nil, closed)).SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Plans(policyOf(nil, closed), acctest.NoOp).Has(policyOf(nil, closed))
	f.Destroy().Silent().Passes(f.HasPolicy("acme/site", closed, opened))

	f.Apply(policyOf(closed, closed)).Plans(policyOf(closed, nil), acctest.Update).Warned(`acme/site, "pull_requests" stays "collaborators_only"`)
	f.Apply(policyOf(closed, nil)).Wrote().Has(policyOf(closed, nil))
	f.Destroy().Silent().Passes(f.HasPolicy("acme/site", opened, closed))
}

func TestPolicyDestroyLeavesWhatSomeoneElseClosed(t *testing.T) {
	f := newPolicy(t)
	f.Apply(policyOf(opened, closed)).SetPolicy("acme/site", ghsim.Policy{Issues: closed})
	f.Refresh().Destroy().Warned(`acme/site, "issues" stays "collaborators_only"`).Passes(f.HasPolicy("acme/site", closed, opened))

	f.Apply(policyOf(closed, nil)).SetPolicy("acme/site", ghsim.Policy{Issues: "admins_only"})
	f.Refresh().Has(policyOf("admins_only", nil)).Destroy().Warned(`stays "admins_only"`).Wrote()
}

func TestPolicyImportsBothFields(t *testing.T) {
	f := newPolicy(t)
	f.SetPolicy("acme/site", ghsim.Policy{Issues: closed, PullRequests: closed})
	f.Imports("site").Silent().Has(policyOf(closed, closed))
	f.Apply(policyOf(closed, nil)).WarnedOnly(`"pull_requests" stays`).Wrote().Destroy().Passes(f.HasPolicy("acme/site", opened, closed))
}

func TestPolicyOutlastsGraphQLsPassingFaults(t *testing.T) {
	f, config := newPolicy(t), policyOf(closed, nil)
	for _, effect := range []ghsim.Effect{
		ghsim.SomethingWentWrong(), ghsim.SomethingWentWrong().AfterApplying(), ghsim.GraphQLError("RATE_LIMITED", "Slow down"),
	} {
		fault := ghsim.Fault{Path: "/graphql", Count: 2, Effect: effect}
		f.AddFault(fault)
		f.Apply(config).Silent().Passes(f.HasPolicy("acme/site", closed, opened)).AddFault(fault)
		f.Plans(config, acctest.NoOp).Silent().AddFault(fault)
		f.Destroy().Silent().Passes(f.HasPolicy("acme/site", opened, opened))
	}
}

func TestPolicyTakesNoNullForAll(t *testing.T) {
	f := newPolicy(t)
	kept := f.Apply(policyOf(opened, nil)).State.Values
	f.SetUnreadable("acme/site", ghsim.PolicyPart)
	f.Refresh().FailedOnce("does not show the contribution policy of acme/site", "issues").Has(kept)
	f.TryUnrefreshed(policyOf(closed, nil)).FailedOnce("does not show").Has(kept)
	f.Imports("site").FailedOnce("does not show").Absent()
}

func TestPolicyKeepsStateThroughFailures(t *testing.T) {
	f := newPolicy(t)
	kept := f.Apply(policyOf(closed, nil)).State.Values
	failsWith := func(phrases ...string) {
		t.Helper()
		f.TryUnrefreshed(policyOf(opened, closed)).FailedOnce(phrases...).Has(kept)
		f.TryUnrefreshed(nil).FailedOnce(phrases...).Has(kept)
	}

	for says, body := range map[string]string{
		"Unexpected response":  `{"data":{"r0":null}}`,
		"Something went wrong": `{"errors":[{"message":"Something went wrong"}]}`,
		"Locked by a rule":     `{"data":{"r0":null},"errors":[{"type":"UNPROCESSABLE","path":["r0"],"message":"Locked by a rule"}]}`,
		"another repository":   `{"data":{"r0":{"repository":{"databaseId":1,"issueCreationPolicy":"ALL"}}}}`,
	} {
		f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.Respond(http.StatusOK, nil, body)})
		failsWith(says)
		f.ClearFaults()
	}

	f.SetPrivate("acme/site", true)
	f.AddToken(ghsim.Token{Value: f.Token, User: "octocat", Permissions: ghsim.Permissions{RepositoryAdministration: ghsim.Read}})
	f.Try(policyOf(opened, nil)).FailedOnce("Token cannot administer acme/site", "Administration: write").Has(kept)
}

func TestPolicyOpensWhatItClosedThoughTheResponseWasLost(t *testing.T) {
	f := newPolicy(t).Apply(policyOf(opened, nil))
	f.AddFault(ghsim.Fault{Match: ghsim.Request.IsWrite, Effect: ghsim.BadGateway().AfterApplying()})
	f.Try(policyOf(closed, nil)).FailedOnce("GitHub is failing").ClearFaults()
	f.Apply(nil).Silent().Passes(f.HasPolicy("acme/site", opened, opened))
}

func TestPolicyRefusesBadValuesWithTheRightSpelling(t *testing.T) {
	f := newPolicy(t)
	f.Validates(policyOf("COLLABORATORS_ONLY", nil)).FailedOnce("Invalid issues", `Did you mean "collaborators_only"?`)
	f.Validates(policyOf(nil, "everyone")).FailedOnce("Invalid pull_requests", `Did you mean "all"?`)
	f.Validates(policyOf(nil, nil)).FailedOnce(`Set "issues", "pull_requests" or both`)
	f.Validates(policyOf(acctest.Unknown, nil)).Silent()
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
	set := []statecheck.StateCheck{h.HasPolicy("acme/site", closed, closed), h.Silent()}
	h.RunCase(resource.TestCase{
		CheckDestroy: acctest.OnDestroy(h.HasPolicy("acme/site", opened, opened)),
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
