package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestOwnerLimitDataSourceGivesWhatIsInForce(t *testing.T) {
	forEachOwner(t, func(f *acctest.Instance, o limitedOwner) {
		none := acctest.Values{o.nameAttribute: o.login, "active": false, "limit": nil, "origin": nil, "expires_at": nil}
		f.LooksUp(nil, none).Silent().SetLimit(o.login, ghsim.ExistingUsers, ghsim.OneWeek)
		f.LooksUp(nil, acctest.Values{"active": true, "limit": "existing_users", "origin": o.origin, "expires_at": keptOnEnd}).Silent()
	})
}
