package limit_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/limit"
)

func TestPolicyNeedsEachWantedFieldThatDiffers(t *testing.T) {
	both := limit.Policy{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Collaborators}
	for name, c := range map[string]struct {
		want, seen limit.Policy
		change     limit.Change
	}{
		"it agrees":              {both, both, ""},
		"issues are open":        {both, limit.Policy{limit.Issues: limit.Anyone, limit.PullRequests: limit.Collaborators}, "issues"},
		"pull requests are open": {both, limit.Policy{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Anyone}, "pull_requests"},
		"both are open":          {both, limit.Policy{limit.Issues: limit.Anyone, limit.PullRequests: limit.Anyone}, "both"},
		"it is stricter":         {limit.Policy{limit.Issues: limit.Anyone}, both, "issues"},
		"a new value":            {limit.Policy{limit.Issues: limit.Anyone}, limit.Policy{limit.Issues: "members"}, "issues"},
		"a wanted field is null": {limit.Policy{limit.Issues: limit.Anyone, limit.PullRequests: limit.Anyone}, limit.Policy{limit.PullRequests: limit.Collaborators}, "unreadable"},
		"an unset field is null": {limit.Policy{limit.PullRequests: limit.Collaborators}, limit.Policy{limit.PullRequests: limit.Anyone}, "pull_requests"},
	} {
		missing, known := c.want.Missing(c.seen)
		got := missing.Change()
		if !known {
			got = limit.DueUnreadable
		}
		if got != c.change || !c.want.Has(missing) {
			t.Errorf("%s: the change is %q, with %v, want %q", name, got, missing, c.change)
		}
	}
}
