package names_test

import (
	"slices"
	"testing"

	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

func TestMemberIsAUserOrABot(t *testing.T) {
	for _, text := range []string{"octocat", "OctoCat", "dependabot[bot]"} {
		if member, err := names.ParseMember(text); err != nil || string(member) != text {
			t.Errorf("%q: got %q and the error %v", text, member, err)
		}
	}
	parsetest.Refuses(t, names.ParseMember, map[string]string{
		"https://github.com/octocat":         "octocat",
		"app/dependabot":                     "dependabot[bot]",
		"https://github.com/apps/dependabot": "dependabot[bot]",
		"/user/interaction-limits":           "",
		"":                                   "",
		"@":                                  "",
		"ann [bot]":                          "ann[bot]",
		"@acme/team":                         "",
		"[bot]":                              "",
		"a[bot][bot]":                        "",
		"octocat@example.com":                "",
	})
}

func TestMembersCompareWithoutCaseOrOrder(t *testing.T) {
	for name, c := range map[string]struct {
		list, other, rest names.Members
		equal             bool
	}{
		"both empty":    {nil, names.Members{}, nil, true},
		"the same":      {names.Members{"a", "B"}, names.Members{"b", "A"}, nil, true},
		"a subset":      {names.Members{"a"}, names.Members{"a", "b"}, nil, false},
		"a superset":    {names.Members{"d", "a", "c"}, names.Members{"A"}, names.Members{"c", "d"}, false},
		"none the same": {names.Members{"a"}, names.Members{"b"}, names.Members{"a"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			before := slices.Clone(c.list)
			if got := c.list.Without(c.other); !slices.Equal(got, c.rest) {
				t.Errorf("the rest is %q, want %q", got, c.rest)
			}
			if got := c.list.Equal(c.other); got != c.equal {
				t.Errorf("equal is %t, want %t", got, c.equal)
			}
			if !slices.Equal(c.list, before) {
				t.Errorf("the list changed to %q", c.list)
			}
		})
	}
}
