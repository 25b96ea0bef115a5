//go:build contract

package contract_test

import (
	"slices"
	"strings"
	"testing"
)

// Each case spoils one real exchange, and the audit must then name the mistake.
func TestMistakeIsCaught(t *testing.T) {
	d := published(t)
	var exchanges []exchange
	for _, s := range []situation{{name: "a token"}, {name: "bulk reads", drive: (*world).readFleet}} {
		exchanges = append(exchanges, s.record(t)...)
	}
	url := func(x *exchange) *string { return &x.url }
	request := func(x *exchange) *string { return &x.request }
	response := func(x *exchange) *string { return &x.response }

	for _, test := range []struct {
		name         string
		part         func(*exchange) *string
		right, wrong string
		want         string
	}{
		{"a required field of a request", request, `"limit":`, `"level":`, `property "limit" is missing`},
		{"an optional field of a request", request, `"expiry":`, `"expires":`, "request field expires is not declared"},
		{"an optional field of a cap", request, `"include_drafts":`, `"drafts":`, "request field drafts is not declared"},
		{"a value in a request", request, `"six_months"`, `"6_months"`, "at /expiry"},
		{"a query parameter", url, "per_page=", "page_size=", "query parameter page_size is not declared"},
		{"a query parameter's value", url, "type=public", "type=owner", `parameter "type"`},
		{"a path", url, "/creation-cap", "/creation_cap", "not an endpoint in use"},

		{"a required field of a response", response, `"expires_at":`, `"expires":`, "200 response: "},
		{"an optional field of a response", response, `"include_drafts":`, `"drafts":`, "200 response field drafts is not declared"},
		{"an optional field in a list", response, `"archived":`, `"is_archived":`, "200 response field is_archived is not declared"},
		{"a nested field of a response", response, `"owner":{`, `"owner":{"nick":"a",`, "200 response field owner.nick is not declared"},
		{"a field of an error that has an exception", response, `"message":`, `"msg":`, "404 response field msg is not declared"},

		{"a field of a query", request, "expiresAt", "expiry", `Cannot query field "expiry"`},
		{"an argument of a query", request, "privacy:", "access:", `Unknown argument "access"`},
		{"an optional variable", request, `"after":`, `"cursor":`, "variable cursor is not declared"},
		{"a required variable", request, `"owner":`, `"login":`, "owner must be defined"},
		{"a variable's type", request, `"first":100`, `"first":true`, "cannot use bool as Int"},
		{"a value in a mutation", request, `"SIX_MONTHS"`, `"HALF_A_YEAR"`, "is not a valid RepositoryInteractionLimitExpiry"},
		{"a field of a query's response", response, `"expiresAt":`, `"expires_at":`, "expiresAt is missing"},
		{"a field that no query selects", response, `"totalCount":`, `"more":1,"totalCount":`, "more was not asked for"},
		{"an enum in a query's response", response, `"NO_LIMIT"`, `"no_limit"`, "which is no RepositoryInteractionLimit!"},
		{"a null in a query's response", response, `"isPrivate":false`, `"isPrivate":null`, "which is no Boolean!"},
	} {
		t.Run(test.name, func(t *testing.T) {
			i := slices.IndexFunc(exchanges, func(x exchange) bool { return strings.Contains(*test.part(&x), test.right) })
			if i < 0 {
				t.Fatalf("no exchange has %s", test.right)
			}
			x, a := exchanges[i], newAudit(d)
			a.add(t, "no mistake", []exchange{x})
			if found := a.unexcused(); found != nil {
				t.Fatalf("the exchange fails as it is: %q", found)
			}

			*test.part(&x) = strings.ReplaceAll(*test.part(&x), test.right, test.wrong)
			a.add(t, test.name, []exchange{x})
			if found := strings.Join(a.unexcused(), "\n"); !strings.Contains(found, test.want) {
				t.Errorf("got %q, want %q in it", found, test.want)
			}
		})
	}
}

func TestTooLittleTrafficIsCaught(t *testing.T) {
	a := newAudit(published(t))
	a.add(t, "a token", situation{name: "a token"}.record(t))

	for _, want := range []string{"GET /orgs/{org}/installation never returned 200", "PUT " + repositoryLimit + " never responded with an error"} {
		if got := a.unexercised(); !slices.Contains(got, want) {
			t.Errorf("got %q, want %q among them", got, want)
		}
	}
	if got := strings.Join(a.unneeded(), "\n"); !strings.Contains(got, "status 307") || strings.Contains(got, "status 404") {
		t.Errorf("got %q, want the exception for 307 unneeded and that for 404 needed", got)
	}
}
