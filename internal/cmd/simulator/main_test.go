package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestMovingTheClockEndsALimit(t *testing.T) {
	t.Parallel()
	const limit = "/repos/acme/site/interaction-limits"
	handler := newHandler()
	for _, step := range []struct{ method, path, body, want string }{
		{http.MethodPut, limit, `{"limit":"existing_users","expiry":"six_months"}`, "existing_users"},
		{http.MethodPost, advancePath + "?by=-1h", "", "Usage"},
		{http.MethodPost, advancePath + "?by=soon", "", "Usage"},
		{http.MethodGet, advancePath + "?by=4440h", "", "Usage"},
		{http.MethodGet, limit, "", "existing_users"},
		{http.MethodPost, advancePath + "?by=4440h", "", "time is now"},
		{http.MethodGet, limit, "", "{}"},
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
		t.Fatalf("got %v, want a refusal", err)
	}
}
