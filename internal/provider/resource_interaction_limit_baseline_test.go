package provider_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestImportOfABaselineSaysToApply(t *testing.T) {
	acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.Baseline).Imports("acme").FailedOnce("needs no import", "Apply it").Absent()
}

func TestInvalidBaselineFailsValidation(t *testing.T) {
	t.Parallel()
	tier := func(values acctest.Values) acctest.Values {
		return acctest.Values{"stricter": []acctest.Values{values}}
	}
	lowestFloor := acctest.Values{"limit": "existing_users"}
	run := acctest.NewDriver(t, acctest.InMemory(ghsim.New(ghsim.Options{}), nil)).Unconfigured()
	for _, c := range []struct {
		change     acctest.Values
		path, says string
	}{
		{acctest.Values{"limit": "Existing_Users"}, "limit", `"existing_users"`},
		{acctest.Values{"renew_before": "181d"}, "renew_before", "every apply would renew"},
		{acctest.Values{"renew_before": "0s"}, "renew_before", "would lapse"},
		{acctest.Values{"step_down_before": "1d"}, "step_down_before", "12h or less"},
		{acctest.Values{"include": acctest.Values{}}, "include", "no entry"},
		{acctest.Values{"exclude": acctest.Values{"names": []string{"sdk-["}}}, "exclude.names[sdk-[]", "sdk-["},
		{tier(acctest.Values{"limit": "contributors_only"}), "stricter[0]", "no entry"},
		{tier(acctest.Values{"limit": "contributors_only", "until": "2027-01-04T09:00:00Z"}), "stricter[0]", "no entry"},
		{tier(acctest.Values{"limit": "contributors_only", "forks": true, "from": "2026-12-19"}), "stricter[0].from", `"2026-12-19T00:00:00Z"`},
		{tier(acctest.Values{"limit": "contributors_only", "forks": true, "until": "4 Jan 2027"}), "stricter[0].until", `"2027-01-04T00:00:00Z"`},
		{
			tier(acctest.Values{"limit": "contributors_only", "forks": true, "from": "2027-01-04T09:00:00Z", "until": "2027-01-04T10:00:00+01:00"}),
			"stricter[0].until", "not later",
		},
		{acctest.Values{"step_down": acctest.Values{"names": []string{"my site"}}}, "step_down.names[my site]", `"my site" is not`},
		{tier(acctest.Values{"limit": "contributors", "forks": true}), "stricter[0].limit", `"contributors_only"`},
	} {
		if diags := run.Validate(t.Context(), acctest.Baseline, lowestFloor.With(c.change)); len(diags) != 1 || !diags.Errors().At(c.path).Say(c.says) {
			t.Errorf("%v: want one error at %s that says %q, got:\n%s", c.change, c.path, c.says, diags)
		}
	}
	unknown := tier(acctest.Values{"limit": acctest.Unknown, "topics": acctest.Unknown}).With(acctest.Values{"limit": acctest.Unknown})
	if diags := run.Validate(t.Context(), acctest.Baseline, unknown); len(diags) > 0 {
		t.Errorf("unknown values gave %s", diags)
	}
}

func TestAccBaseline(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/sdk")
	h.AddRepository("acme/sandbox")
	w := h.Workspace().Init("github")
	w.Write("main.tf", `
resource "terraform_data" "tiers" {
  input = { contributors_only = ["sdk"] }
}

resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"

  exclude {
    names = ["sand*"]
  }

  dynamic "stricter" {
    for_each = terraform_data.tiers.output
    content {
      limit = stricter.key
      names = stricter.value
    }
  }
}`)
	floors := h.LimitsAre(ghsim.ExistingUsers, map[string]ghsim.Level{"sdk": ghsim.ContributorsOnly, "sandbox": ""})
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, floors, h.Warned("Cannot tell what the baseline will change"))
	w.Must("plan", "-detailed-exitcode")

	h.Advance(160 * 24 * time.Hour)
	var changed []string
	for line := range strings.Lines(w.Must("plan", "-no-color", "-out=saved")) {
		if fields := strings.Fields(line); strings.HasPrefix(line, "   ") && slices.Contains([]string{"-", "+", "~"}, fields[0]) {
			changed = append(changed, strings.Join(fields, " "))
		}
	}
	if diff := cmp.Diff([]string{"~ below_floor_count = 0 -> (known after apply)", "~ due = {", `- "sdk" = "renew" -> null`, `- "site" = "renew" -> null`}, changed); diff != "" {
		t.Errorf("the plan (-want +got):\n%s", diff)
	}
	h.Forget()
	w.Must("apply", "saved")
	acctest.Verify(t, h.Mutated("sdk", "site"), h.Silent())

	h.Forget()
	w.Must("apply", "-auto-approve", "-replace=github_interaction_limit_baseline.public")
	acctest.Verify(t, floors, h.Mutated("sdk", "site", "sdk", "site"))
	w.Must("destroy", "-auto-approve")
	acctest.Verify(t, h.LimitsAre("", nil), h.Warned("will open 2 repositories"))
}

func TestAccHolidayAndTheEndOfALockdownInOneBaseline(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/sdk")
	w := h.Workspace().Init("github")
	w.Write("main.tf", `
variable "end_lockdown" {
  type    = list(string)
  default = []
}

variable "until" {
  default = "2026-02-04T12:00:00Z"
}

resource "terraform_data" "until" {
  input = var.until
}

resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"

  stricter {
    limit = "collaborators_only"
    names = ["sdk"]
    from  = "2026-01-25T12:00:00Z"
    until = terraform_data.until.output
  }

  step_down {
    names = var.end_lockdown
  }
}

output "below_floor" {
  value = github_interaction_limit_baseline.public.below_floor_count
}`)
	if _, err := w.Run(t.Context(), "apply", "-auto-approve", "-no-color", "-var=until=2026-02-04"); err == nil ||
		!strings.Contains(err.Error(), `"2026-02-04T00:00:00Z"`) || len(h.Requests()) > 0 {
		t.Errorf("a bad date that is known only in the apply gave %v, after the requests %v", err, h.Requests())
	}
	apply := func(belowFloor string, site, sdk ghsim.Level, args ...string) {
		t.Helper()
		w.Must(append([]string{"apply", "-auto-approve"}, args...)...)
		acctest.Verify(t, h.LimitsAre(site, map[string]ghsim.Level{"sdk": sdk}))
		if got := w.Must("output", "-raw", "below_floor"); got != belowFloor {
			t.Errorf("below_floor is %s, want %s", got, belowFloor)
		}
	}
	apply("0", ghsim.ExistingUsers, ghsim.ExistingUsers)
	w.Must("plan", "-detailed-exitcode")

	h.Advance(10 * 24 * time.Hour)
	apply("1", ghsim.ExistingUsers, ghsim.ExistingUsers, "-refresh-only")
	h.SetLimit("acme/site", ghsim.CollaboratorsOnly, ghsim.OneMonth)
	apply("0", ghsim.ExistingUsers, ghsim.CollaboratorsOnly, `-var=end_lockdown=["*"]`)
	h.Advance(10 * 24 * time.Hour)
	apply("0", ghsim.ExistingUsers, ghsim.ExistingUsers)
}

func TestAccHolidayEndsWithNoStateAndEachPlanWarnsOnlyOfWhatIsAmiss(t *testing.T) {
	h := acctest.New(t, ghsim.Options{})
	h.AddRepository("acme/sdk")
	w := h.Workspace().Init("github")
	w.Write("main.tf", `
resource "github_interaction_limit_baseline" "public" {
  limit = "existing_users"

  stricter {
    limit = "collaborators_only"
    names = ["site"]
    until = "2026-01-25T12:00:00Z"
  }

  stricter {
    limit = "collaborators_only"
    names = ["sdk"]
    until = "2026-02-04T12:00:00Z"
  }
}`)
	w.Must("apply", "-auto-approve")
	h.Advance(10 * 24 * time.Hour)
	h.Forget()
	w.Must("plan", "-out=saved")
	w.Must("apply", "saved")
	acctest.Verify(t, h.Mutated("site"), h.Silent())

	h.RenameRepository("acme/sdk", "kit")
	w.Must("plan")
	acctest.Verify(t, h.Warned("will weaken the protection of 1 repository", "kit"), h.Warned("no public repository named sdk"))

	h.RenameRepository("acme/kit", "sdk")
	w.Must("state", "rm", "github_interaction_limit_baseline.public")
	h.Advance(10 * 24 * time.Hour)
	w.Must("apply", "-auto-approve")
	acctest.Verify(t, h.LimitsAre(ghsim.ExistingUsers, nil), h.Warned("weakened the protection of 1 repository", "sdk"))
}
