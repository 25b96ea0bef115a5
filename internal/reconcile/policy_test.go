package reconcile_test

import (
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Each run has a new token.
func TestPrivateRepositoryThatANewTokenCannotSeeYetIsNotGone(t *testing.T) {
	for _, lag := range []time.Duration{2 * time.Second, 25 * time.Second} {
		t.Run(lag.String(), func(t *testing.T) {
			h := acctest.NewInMemory(t, ghsim.Options{})
			h.Clock.OnSleep = func(d time.Duration) { h.Advance(d) }
			h.UseApp("acme")
			limit := h.Instance(acctest.RepositoryLimit).Apply(acctest.Values{"repository": "site", "limit": "existing_users"})
			h.SetPrivate("acme/site", true)
			h.HideFromNewTokens("acme/site", lag)
			policy, closed := h.Instance(acctest.Policy), acctest.Values{"repository": "site", "issues": "collaborators_only"}

			policy.Apply(closed).Silent().Passes(h.HasPolicy("acme/site", ghsim.Collaborators, "all"))
			policy.Refresh().Silent().Has(closed)
			h.Instance(acctest.Policy).Imports("acme/site").Silent().Has(closed)
			policy.TryUnrefreshed(nil).Silent().Passes(h.HasPolicy("acme/site", "all", "all"))
			limit.Refresh().Warned("private").Has(acctest.Values{"id": "acme/site"})
		})
	}
}
