package reconcile_test

import (
	"net/http"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestRefusedAdditionNamesOnlyTheLoginsThatAreNoUsers(t *testing.T) {
	lookUpOfBob := func(count int, effect ghsim.Effect) []ghsim.Fault {
		return []ghsim.Fault{{Path: "/users/bob", Count: count, Effect: effect}}
	}
	for name, test := range map[string]struct {
		third  string
		faults []ghsim.Fault
		says   string
	}{
		"nobody has it":         {"nobody", nil, `no such user as "nobody", and`},
		"an organization":       {"acme", nil, `no such user as "acme", and`},
		"a look-up fails once":  {"nobody", lookUpOfBob(1, ghsim.BadGateway()), `no such user as "nobody", and`},
		"a look-up always does": {"nobody", lookUpOfBob(0, ghsim.BadGateway()), `refused the request to add "ann", "bob"`},
		"another cause": {
			"octocat",
			[]ghsim.Fault{{Method: http.MethodPut, Effect: ghsim.Fail(http.StatusUnprocessableEntity, "Not today")}},
			`refused the request to add "ann", "bob"`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := acctest.NewInMemory(t, ghsim.Options{}).Instance(acctest.BypassList)
			f.AddUser("ann", "bob")
			f.AddFault(test.faults...)

			f.Try(acctest.Values{"repository": "site", "users": []string{"ann", "bob", test.third}}).FailedOnce(test.says, "422")
		})
	}
}
