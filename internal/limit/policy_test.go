package limit_test

import (
	"errors"
	"maps"
	"testing"

	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

func TestNearMissOfCreatorsGetsTheRightSpelling(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"ALL": "all", "everyone": "all", "All users": "all",
		"COLLABORATORS_ONLY": "collaborators_only", "collaborators": "collaborators_only", "colaborators-only": "collaborators_only",
		"contributors_only": "", "none": "", "nil": "", "no": "", "off": "", "": "",
	} {
		_, err := limit.ParseCreators(text)
		if invalid := new(names.InvalidError); !errors.As(err, &invalid) || invalid.Suggestion != want {
			t.Errorf("%q gave %v, want an error that suggests %q", text, err, want)
		}
	}
}

func TestDestroyOpensOnlyWhatTheResourceClosed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ held, applied, open, left limit.Creators }{
		{held: limit.Collaborators, applied: limit.Collaborators, open: limit.Anyone},
		{held: limit.Collaborators, open: limit.Anyone},
		// The read may have lagged the write.
		{held: limit.Anyone, applied: limit.Collaborators, open: limit.Anyone},
		{held: limit.Anyone, applied: limit.Anyone},
		{held: limit.Collaborators, applied: limit.Anyone, left: limit.Collaborators},
		{held: "admins_only", applied: limit.Collaborators, left: "admins_only"},
		{applied: limit.Collaborators},
	} {
		issues := func(who limit.Creators) limit.Policy {
			if who == "" {
				return nil
			}
			return limit.Policy{limit.Issues: who}
		}
		if open, left := limit.Reopen(issues(c.held), issues(c.applied)); !maps.Equal(open, issues(c.open)) || !maps.Equal(left, issues(c.left)) {
			t.Errorf("%+v opens %v and leaves %v", c, open, left)
		}
	}
}

func TestUnconfirmedWriteMayHaveClosedAFieldButNotOpenedOne(t *testing.T) {
	applied := limit.Policy{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Anyone}
	got := applied.Closing(limit.Policy{limit.Issues: limit.Anyone, limit.PullRequests: limit.Collaborators})
	if want := (limit.Policy{limit.Issues: limit.Collaborators, limit.PullRequests: limit.Collaborators}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
