package live

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

const (
	requestTimeout = 30 * time.Second
	maxResponse    = 1 << 20
	// settleTime is how long a read waits after a write, since it could be stale.
	settleTime = 5 * time.Second

	apiVersion    = "2026-03-10"
	oldAPIVersion = "2022-11-28"
)

// api is plain HTTP. The provider's client would hide the very differences that
// the probes look for, and cannot be trusted to clean up after its own failure.
type api struct {
	Settings
	version string
	id      string // The repository's node ID, once it is known.
	// unsettled is true from a write until settleTime has been waited out. Reads wait for that
	// unless hasty is set.
	unsettled, hasty bool
}

func (a *api) settle() {
	if a.unsettled {
		a.sleep(settleTime)
		a.unsettled = false
	}
}

type object = map[string]any

type response struct {
	request string
	status  int
	header  http.Header
	body    []byte
}

// do makes one request. The end of ctx stops the next request but not one in
// flight, since an abandoned write could land after the clean-up.
func (a *api) do(ctx context.Context, method, path string, body object) (response, error) {
	got := response{request: method + " /" + path}
	document, _ := body["query"].(string)
	switch {
	case ctx.Err() != nil:
	case method != http.MethodGet && !strings.HasPrefix(document, "query"):
		a.sleep(a.writeDelay)
		a.unsettled = true
	case !a.hasty:
		a.settle()
	}
	if err := ctx.Err(); err != nil {
		return got, err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), requestTimeout)
	defer cancel()

	var content bytes.Buffer
	if body != nil {
		if err := json.NewEncoder(&content).Encode(body); err != nil {
			return got, err
		}
	}
	req, err := http.NewRequestWithContext(ctx, method, a.baseURL.String()+path, &content)
	if err != nil {
		return got, err
	}
	req.Header.Set("Accept", "application/vnd.github+json")
	req.Header.Set("Authorization", "Bearer "+a.token)
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("User-Agent", "terraform-provider-github-interactions-live-test")
	req.Header.Set("X-GitHub-Api-Version", a.version)

	// A redirect leads to a repository that the user did not name.
	client := http.Client{
		Transport:     a.transport,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	resp, err := client.Do(req)
	if err != nil {
		return got, err
	}
	defer resp.Body.Close()
	got.status, got.header = resp.StatusCode, resp.Header
	got.body, err = io.ReadAll(io.LimitReader(resp.Body, maxResponse))
	return got, err
}

// call wants a success, and decodes its body unless into is nil.
func (a *api) call(ctx context.Context, method, path string, body object, into any) (response, error) {
	got, err := a.do(ctx, method, path, body)
	if err != nil {
		return got, err
	}
	if got.status >= http.StatusMultipleChoices || into != nil && json.Unmarshal(got.body, into) != nil {
		return got, got.unexpected()
	}
	return got, nil
}

func (r response) unexpected() error {
	return fmt.Errorf("%s returned %d (request %s): %.300s",
		r.request, r.status, r.header.Get("X-GitHub-Request-Id"), bytes.TrimSpace(r.body))
}

func (r response) hasNextPage() bool { return strings.Contains(r.header.Get("Link"), `rel="next"`) }

func (a *api) limitPath() string  { return "repos/" + a.repository.String() + "/interaction-limits" }
func (a *api) capPath() string    { return a.limitPath() + "/pulls/creation-cap" }
func (a *api) bypassPath() string { return a.limitPath() + "/pulls/bypass-list" }

// heldLimit is a limit as GitHub gives it. The zero value is none.
type heldLimit struct {
	Level     string    `json:"limit"`
	Origin    string    `json:"origin"`
	ExpiresAt time.Time `json:"expires_at"`
}

func (l heldLimit) String() string {
	if l.Level == "" {
		return "no limit"
	}
	return fmt.Sprintf("%s until %s, set by the %s", l.Level, l.ExpiresAt.Format(time.RFC3339), l.Origin)
}

func (a *api) limit(ctx context.Context) (held heldLimit, err error) {
	_, err = a.call(ctx, http.MethodGet, a.limitPath(), nil, &held)
	return held, err
}

// setLimit sets the weakest level, and also returns the time on GitHub's clock.
func (a *api) setLimit(ctx context.Context, expiry string) (held heldLimit, now time.Time, err error) {
	got, err := a.call(ctx, http.MethodPut, a.limitPath(), object{"limit": "existing_users", "expiry": expiry}, &held)
	if err == nil {
		now, err = http.ParseTime(got.header.Get("Date"))
	}
	return held, now, err
}

// liftLimit succeeds only once GitHub shows no limit.
func (a *api) liftLimit(ctx context.Context) error {
	held, err := a.limit(ctx)
	if err != nil || held.Level == "" {
		return err
	}
	if _, err := a.call(ctx, http.MethodDelete, a.limitPath(), nil, nil); err != nil {
		return err
	}
	if held, err = a.limit(ctx); err == nil && held.Level != "" {
		return fmt.Errorf("after a DELETE, GitHub still shows %s", held)
	}
	return err
}

type heldCap struct {
	Enabled       bool  `json:"enabled"`
	Max           int   `json:"max_open_pull_requests"`
	IncludeDrafts *bool `json:"include_drafts"`
}

func (a *api) pullCap(ctx context.Context) (held heldCap, err error) {
	_, err = a.call(ctx, http.MethodGet, a.capPath(), nil, &held)
	return held, err
}

// setCap leaves the number alone if most is zero. It never sends include_drafts,
// which GitHub may not show and so could not be put back.
func (a *api) setCap(ctx context.Context, enabled bool, most int) (held heldCap, err error) {
	body := object{"enabled": enabled}
	if most > 0 {
		body["max_open_pull_requests"] = most
	}
	_, err = a.call(ctx, http.MethodPatch, a.capPath(), body, &held)
	return held, err
}

// bypassPage returns logins in lower case.
func (a *api) bypassPage(ctx context.Context, query string) (logins []string, got response, err error) {
	var users []struct{ Login string }
	got, err = a.call(ctx, http.MethodGet, a.bypassPath()+"?"+query, nil, &users)
	for _, user := range users {
		logins = append(logins, strings.ToLower(user.Login))
	}
	return logins, got, err
}

func (a *api) bypassList(ctx context.Context) (all []string, err error) {
	for page := 1; page <= limit.MaxBypassUsers; page++ {
		logins, got, err := a.bypassPage(ctx, fmt.Sprintf("page=%d", page))
		if all = append(all, logins...); err != nil || !got.hasNextPage() {
			return all, err
		}
	}
	return nil, fmt.Errorf("the bypass list has more than %d pages", limit.MaxBypassUsers)
}
