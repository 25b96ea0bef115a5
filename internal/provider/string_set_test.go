package provider_test

import (
	"fmt"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func BenchmarkIdlePlanWithTwoThousandNames(b *testing.B) {
	sim := ghsim.New(ghsim.Options{})
	listed := make([]string, 2000)
	for i := range listed {
		listed[i] = fmt.Sprintf("repository-%04d", i)
		sim.AddRepository("acme/" + listed[i])
		sim.SetLimit("acme/"+listed[i], ghsim.ExistingUsers, ghsim.SixMonths)
	}
	env := map[string]string{"GITHUB_OWNER": "acme", "GITHUB_TOKEN": sim.AddAdminToken("octocat")}
	driver := acctest.NewDriver(b, acctest.InMemory(sim, env))
	config := acctest.Values{"limit": "existing_users", "include": acctest.Values{"names": listed}}
	state, diags := driver.Run(b.Context()).Converge(b.Context(), acctest.Baseline, nil, config)
	if diags.HasError() {
		b.Fatal(diags)
	}

	for b.Loop() {
		run := driver.Run(b.Context())
		refreshed, _ := run.Read(b.Context(), state)
		if plan, diags := run.Plan(b.Context(), acctest.Baseline, refreshed, config); diags.HasError() || plan.Action != acctest.NoOp {
			b.Fatalf("the plan is not idle: %s", diags)
		}
	}
}
