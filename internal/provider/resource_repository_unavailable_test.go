package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestUnavailableRepositoryStopsNoPlanAndNoDestroy(t *testing.T) {
	t.Parallel()
	configs := map[string]acctest.Values{
		acctest.RepositoryCap: {"repository": "site", "max_open_pull_requests": 5},
		acctest.BypassList:    exempting("octocat"),
		acctest.BypassUser:    entryFor("octocat"),
		acctest.Policy:        policyOf(closed, nil),
	}
	block := func(h *acctest.Harness) { h.SetBlocked("acme/site", ghsim.Takedown) }
	transfer := func(h *acctest.Harness) {
		h.SetBarrier("globex", ghsim.Stranger)
		h.TransferRepository("acme/site", "globex")
	}
	for name, c := range map[string]struct {
		happen func(*acctest.Harness)
		says   string
	}{
		"blocked":     {block, "blocked"},
		"transferred": {transfer, "globex"},
	} {
		for typeName, config := range configs {
			t.Run(name+"/"+typeName, func(t *testing.T) {
				f := acctest.NewInMemory(t, ghsim.Options{}).Instance(typeName).Apply(config)
				c.happen(f.Harness)
				f.Refresh().Succeeded().Warned(c.says).Apply(config).Wrote().Destroy()
			})
		}
	}
}
