package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestBadSelectorFailsValidation(t *testing.T) {
	run := acctest.New(t, ghsim.Options{}).Driver().Unconfigured()
	tier := func(values any) acctest.Values { return acctest.Values{"properties": acctest.Values{"tier": values}} }
	for name, c := range map[string]struct {
		block   string
		entries any
		// says is part of the error, and is empty for a valid block.
		says string
	}{
		"a malformed glob":      {"exclude", acctest.Values{"names": []any{"site", "sdk-["}}, `"sdk-[" is not a repository's name or a pattern`},
		"an owner in a name":    {"include", acctest.Values{"names": []any{"acme/site"}}, ""},
		"a topic as a tag":      {"include", acctest.Values{"topics": []any{"#sdk"}}, `Did you mean "sdk"?`},
		"a property's name":     {"include", acctest.Values{"properties": acctest.Values{"props.tier": []any{"core"}}}, `Did you mean "tier"?`},
		"a property's value":    {"include", tier([]any{"core "}), `Did you mean "core"?`},
		"a whole file":          {"include", acctest.Values{"names": []any{"site\rdocs\r"}}, "has several lines"},
		"a null entry":          {"include", acctest.Values{"names": []any{nil}}, "is null"},
		"bad beside unknown":    {"include", acctest.Values{"names": []any{acctest.Unknown, "a b"}}, `"a b" is not`},
		"an empty include":      {"include", acctest.Values{}, "has no entry"},
		"only empty entries":    {"include", tier([]any{}).With(acctest.Values{"names": []any{""}, "topics": []any{"\r"}, "forks": false}), "has no entry"},
		"an empty exclude":      {"exclude", acctest.Values{}, ""},
		"a topic in upper case": {"include", acctest.Values{"topics": []any{"SDK"}}, ""},
		"an unknown block":      {"include", acctest.Unknown, ""},
		"unknown names":         {"include", acctest.Values{"names": acctest.Unknown}, ""},
		"unknown forks":         {"include", acctest.Values{"forks": acctest.Unknown}, ""},
		"unknown properties":    {"include", acctest.Values{"properties": acctest.Unknown}, ""},
		"unknown values":        {"include", tier(acctest.Unknown), ""},
	} {
		diags := run.ValidateData(t.Context(), acctest.Audit, acctest.Values{c.block: c.entries})
		asExpected := len(diags) == 0
		if c.says != "" {
			asExpected = len(diags) == 1 && diags.Errors().Say("Invalid "+c.block, c.says)
		}
		if !asExpected {
			t.Errorf("%s gave %v, want %q", name, diags, c.says)
		}
	}
}
