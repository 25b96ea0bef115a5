package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestTheControlsChangeWhatTheAPIGives(t *testing.T) {
	t.Parallel()
	const limit = "/repos/acme/site/interaction-limits"
	handler := newHandler(newWorld())
	for _, step := range []struct{ method, path, body, want string }{
		{http.MethodPut, limit, `{"limit":"existing_users","expiry":"six_months"}`, "existing_users"},
		{http.MethodPost, advancePath + "?by=-1h", "", "Usage"},
		{http.MethodPost, advancePath + "?by=soon", "", "Usage"},
		{http.MethodGet, advancePath + "?by=4440h", "", "Usage"},
		{http.MethodGet, limit, "", "existing_users"},
		{http.MethodPost, advancePath + "?by=4440h", "", "time is now"},
		{http.MethodGet, limit, "", "{}"},

		{http.MethodPost, clickPath + "?target=acme/missing&limit=existing_users", "", "Usage"},
		{http.MethodPost, clickPath + "?target=acme/site&limit=strict", "", "Usage"},
		{http.MethodPost, clickPath + "?target=acme/site&limit=existing_users&expiry=ever", "", "Usage"},
		{http.MethodPost, clickPath + "?target=acme/internal&limit=existing_users", "", "private"},
		{http.MethodPost, clickPath + "?target=acme/site&limit=collaborators_only", "", "collaborators_only until"},
		{http.MethodGet, limit, "", "collaborators_only"},
		{http.MethodGet, showPath, "", "collaborators_only until"},
		{http.MethodPost, clickPath + "?target=acme&limit=existing_users&expiry=one_week", "", "existing_users until"},
		{http.MethodPost, clickPath + "?target=acme/site&limit=none", "", "lift that first"},
		{http.MethodPost, clickPath + "?target=acme&limit=none", "", "no limit"},
		{http.MethodGet, limit, "", "{}"},
		{http.MethodGet, "/orgs/acme/repos?type=forks", "", "fork-"},
		{http.MethodGet, "/repos/acme/sdk-go", "", `"topics":["sdk"]`},
		{http.MethodGet, "/repos/acme/api", "", `"tier":"core"`},
	} {
		req := httptest.NewRequestWithContext(t.Context(), step.method, step.path, strings.NewReader(step.body))
		req.Header.Set("Authorization", "Bearer "+token)
		res := httptest.NewRecorder()
		handler.ServeHTTP(res, req)
		if got := res.Body.String(); !strings.Contains(got, step.want) {
			t.Fatalf("%s %s = %s, want %q in it", step.method, step.path, got, step.want)
		}
	}
}

func TestOnlyLoopbackIsServed(t *testing.T) {
	t.Parallel()
	if err := serve(t.Context(), "not-loopback.invalid:0", io.Discard); err == nil || !strings.Contains(err.Error(), "not a loopback address") {
		t.Fatalf("got %v, want an error", err)
	}
}
