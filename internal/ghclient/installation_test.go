package ghclient_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func mintRequest(installationID int64) string {
	return fmt.Sprintf("POST /app/installations/%d/access_tokens", installationID)
}

func (l *link) count(matches func(ghsim.Request) bool) int {
	return len(slices.DeleteFunc(l.Requests(), func(r ghsim.Request) bool { return !matches(r) }))
}

func isMint(r ghsim.Request) bool { return r.Method == http.MethodPost }

func TestInstallationIsLookedUpOnceForEachOwner(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddRepository("octocat/blog")
		app := l.useApp()
		onAcme, onUser := l.InstallApp(app, "acme", ghsim.AllPermissions()), l.InstallApp(app, "octocat", ghsim.AllPermissions())

		for _, name := range []string{"acme/site", "octocat/blog", "ACME/site", "octocat/blog"} {
			l.mustRead(name)
		}

		const blog = "GET /repos/octocat/blog/interaction-limits"
		l.wantRequests(
			"GET /orgs/acme/installation", mintRequest(onAcme), "GET "+siteLimitPath,
			"GET /orgs/octocat/installation", "GET /users/octocat/installation", mintRequest(onUser), blog,
			"GET /repos/ACME/site/interaction-limits", blog)
	})
}

func TestGivenInstallationIsNotLookedUp(t *testing.T) {
	withLink(t, func(l *link) {
		app := l.useApp()
		id := l.InstallApp(app, "acme", ghsim.AllPermissions())
		l.connectAsApp(app.ClientID, id)

		l.mustRead("acme/site")

		l.wantRequests(mintRequest(id), "GET "+siteLimitPath)
	})
}

func TestConcurrentCallersShareOneToken(t *testing.T) {
	withLink(t, func(l *link) {
		l.useApp("acme")
		l.SetCapacity(ghsim.Capacity{Latency: time.Second})

		l.readMany(10)
		l.RevokeToken(l.Requests()[2].Token())
		l.readMany(10)

		if got := l.count(isMint); got != 2 {
			l.t.Errorf("minted %d tokens, want one, and one more after it was revoked", got)
		}
	})
}

func TestTokenIsRenewedBeforeItEnds(t *testing.T) {
	withLink(t, func(l *link) {
		l.useApp("acme")

		for range 150 {
			l.mustRead("acme/site")
			time.Sleep(time.Minute)
		}

		refused := l.count(func(r ghsim.Request) bool { return r.Status == http.StatusUnauthorized })
		if minted := l.count(isMint); minted != 3 || refused != 0 {
			l.t.Errorf("two and a half hours took %d tokens and met %d API errors, want 3 and 0", minted, refused)
		}
	})
}

func TestTokenDoesNotAgeDuringAWait(t *testing.T) {
	withLink(t, func(l *link) {
		l.config.MaxRateLimitWait = 2 * time.Hour
		l.useApp("acme")
		resolved := l.locate("acme/site")
		l.failNext(ghsim.SecondaryRateLimit(90 * time.Minute))

		l.mustSet(resolved)

		if writes := l.Writes(); len(writes) != 2 || writes[0].Token() == writes[1].Token() {
			l.t.Errorf("the writes were %v, want the second with a new token", writes)
		}
	})
}

func TestRefusedTokenIsReplacedOnce(t *testing.T) {
	withLink(t, func(l *link) {
		app := l.useApp()
		mint := mintRequest(l.InstallApp(app, "acme", ghsim.AllPermissions()))
		resolved := l.locate("acme/site")
		time.Sleep(time.Minute)
		l.Advance(2 * time.Hour) // As when a laptop wakes.

		l.mustSet(resolved)
		l.wantRequests("PUT "+siteLimitPath, mint, "PUT "+siteLimitPath)

		l.ResetRequests()
		l.AddFault(ghsim.Fault{Path: siteLimitPath, Effect: ghsim.Fail(401, "Bad credentials")})
		start := time.Now()
		for range 20 {
			l.wantKind(l.readSite(l.t.Context()), ghclient.ErrBadToken)
		}
		if minted, took := l.count(isMint), time.Since(start); minted != 1 || took != time.Minute {
			l.t.Errorf("20 refused reads took %d tokens and %s, want one token, and 30 seconds for it and the one before", minted, took)
		}
	})
}

func TestAppFollowsATransferWithTheNewOwnersInstallation(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddOrganization("globex")
		l.useApp("acme", "globex")
		ref := refOf("acme/site")
		ref.ID = l.locate("acme/site").Ref().ID
		l.TransferRepository("acme/site", "globex")

		l.mustSet(l.locate("acme/site"))
		got, resolved, err := l.client.Limit(l.t.Context(), ref)

		if err != nil || got.InForce.Level != weekTerms.Level || resolved == nil || resolved.Target().String() != "globex/site" {
			l.t.Errorf("read %+v under the name %v (error %v), want the limit of globex/site", got, resolved, err)
		}
	})
}

func TestOwnerWithoutTheAppIsAskedAboutOnceAndFailsNoOther(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddRepository("globex/shop")
		l.useApp("acme")

		for range 3 {
			if got := l.wantKind(l.read(l.t.Context(), "globex/shop"), ghclient.ErrNotInstalled); got.Login != "globex" {
				l.t.Errorf("the error names %q, want globex", got.Login)
			}
		}

		l.wantRequests("GET /orgs/globex/installation", "GET /users/globex/installation")
		l.mustRead("acme/site")
	})
}

func TestOwnerThatUninstallsTheAppDuringARunIsNamed(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddRepository("globex/shop")
		app := l.useApp("acme", "globex")
		l.mustRead("globex/shop")
		l.UninstallApp(app, "globex")

		if got := l.wantKind(l.read(l.t.Context(), "globex/shop"), ghclient.ErrNotInstalled); got.Login != "globex" {
			l.t.Errorf("the error names %q, want globex", got.Login)
		}
		l.mustRead("acme/site")
	})
}

func TestOneInstallationsQuotaDoesNotPauseAnother(t *testing.T) {
	withLink(t, func(l *link) {
		l.AddRepository("globex/shop")
		l.useApp("acme", "globex")
		l.AddFault(ghsim.Fault{Path: siteLimitPath, Effect: ghsim.QuotaExhausted(l.Now().Add(time.Hour))})

		l.wantKind(l.readSite(l.t.Context()), ghclient.ErrRateLimited)
		l.mustRead("globex/shop")
	})
}

func TestFailureToMintIsRetriedAndNotRemembered(t *testing.T) {
	for name, test := range map[string]struct {
		effect   ghsim.Effect
		attempts int
		want     error
	}{
		"502":      {ghsim.BadGateway(), 6, ghclient.ErrServerFailing},
		"dropped":  {ghsim.DropConnection(), 6, ghclient.ErrUnreachable},
		"no token": {ghsim.Respond(201, nil, `{"expires_at":"2026-02-01T00:00:00Z"}`), 1, ghclient.ErrUnexpected},
		"no end":   {ghsim.Respond(201, nil, `{"token":"ghs_x"}`), 1, ghclient.ErrUnexpected},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.useApp("acme")
				l.AddFault(ghsim.Fault{Match: isMint, Effect: test.effect})

				l.wantKind(l.readSite(l.t.Context()), test.want)
				if got := l.count(isMint); got != test.attempts {
					l.t.Errorf("made %d attempts, want %d", got, test.attempts)
				}

				l.ClearFaults()
				l.mustRead("acme/site")
			})
		})
	}
}

func TestFailureToMintForAFleetIsAnOutage(t *testing.T) {
	withLink(t, func(l *link) {
		l.useApp("acme")
		l.AddFault(ghsim.Fault{Effect: ghsim.BadGateway()})

		for i := range 20 {
			if err := l.readSite(l.t.Context()); ghclient.AffectsAllTargets(err) != (i >= 9) {
				l.t.Errorf("read %d: StopsEverything(%v) = %t", i+1, err, i < 9)
			}
		}
	})
}

func TestAnotherAppsIDIsBlamedOnTheApp(t *testing.T) {
	withLink(t, func(l *link) {
		app := l.useApp("acme")
		l.connectAsApp(strconv.FormatInt(app.ID+1000, 10), 0)

		l.wantKind(l.readSite(l.t.Context()), ghclient.ErrBadApp)
	})
}

// readMany reads ten at a time, as Terraform does.
func (l *link) readMany(count int) {
	var group sync.WaitGroup
	for range 10 {
		group.Go(func() {
			for range count / 10 {
				l.mustRead("acme/site")
			}
		})
	}
	group.Wait()
}

func TestNewTokenIsWaitedForAndNotReplaced(t *testing.T) {
	for lag, want := range map[time.Duration]time.Duration{2 * time.Second: 3 * time.Second, 20 * time.Second: 30 * time.Second} {
		for _, is403 := range []bool{false, true} {
			withLink(t, func(l *link) {
				l.SetBehavior(ghsim.Behavior{NewTokenLag: lag, NewTokenIs403: is403})
				l.useApp("acme")
				start := time.Now()

				l.readMany(100)

				if minted, took := l.count(isMint), time.Since(start); minted != 1 || took != want {
					l.t.Errorf("100 reads took %d tokens and %s, want one and %s", minted, took, want)
				}
			})
		}
	}
}

func TestMissingPermissionCostsAFleetOneWait(t *testing.T) {
	withLink(t, func(l *link) {
		l.useToken(l.AddWorkflowToken())
		start := time.Now()

		for range 100 {
			l.wantKind(l.readSite(l.t.Context()), ghclient.ErrForbidden)
		}

		if took := time.Since(start); took != 30*time.Second {
			l.t.Errorf("100 refused reads took %s, want 30s", took)
		}
	})
}

// Each replacement is accepted for the check, so each looks worth replacing.
func TestStepWhoseWriteRefusesEveryTokenEnds(t *testing.T) {
	withLink(t, func(l *link) {
		l.useApp("acme")
		l.AddFault(ghsim.Fault{Method: http.MethodPut, Effect: ghsim.Fail(401, "Bad credentials")})

		err := l.client.WithWriteLock(l.t.Context(), func(ctx context.Context) error {
			resolved, err := l.client.Locate(ctx, refOf("acme/site"))
			if err != nil {
				return err
			}
			return l.set(ctx, resolved)
		})

		l.wantKind(err, ghclient.ErrBadToken)
	})
}

func TestCancellationEndsTheWaitForAnotherCallersToken(t *testing.T) {
	withLink(t, func(l *link) {
		l.useApp("acme")
		l.AddFault(ghsim.Fault{Method: http.MethodPost, Effect: ghsim.Hang()})
		go func() { _ = l.readSite(l.t.Context()) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(l.t.Context(), time.Second)
		defer cancel()
		start := time.Now()

		l.wantKind(l.readSite(ctx), context.DeadlineExceeded)

		if took := time.Since(start); took != time.Second {
			l.t.Errorf("stopped after %s", took)
		}
	})
}

func TestOnlyAKnownRepositoryIsWaitedForBeforeANewTokenCallsItGone(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		isApp, isKnown bool
		want           time.Duration
	}{
		"an App":              {true, true, 30 * time.Second},
		"a name with no ID":   {true, false, 0},
		"a token of a person": {false, true, 0},
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				ref := refOf("acme/site")
				if test.isKnown {
					ref = l.locate("acme/site").Ref()
				}
				if test.isApp {
					l.useApp("acme")
				}
				l.DeleteRepository("acme/site")
				start := time.Now()

				for range 3 {
					_, err := l.client.Locate(l.t.Context(), ref)
					l.wantKind(err, ghclient.ErrGone)
				}

				if took := time.Since(start); took != test.want {
					l.t.Errorf("three look-ups took %s, want %s", took, test.want)
				}
			})
		})
	}
}
