package transport_test

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"terraform-provider-github-interactions/internal/ghclient/transport"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestEachAttemptHasItsOwnTimeout(t *testing.T) {
	withLink(t, func(l *link) {
		l.reconnect(func(c *transport.Config) { c.MaxRetries = 2 })
		l.AddFault(ghsim.Fault{Effect: ghsim.Hang()})

		got := l.wantKind(l.read(l.t.Context()), transport.ErrUnreachable)

		if !strings.Contains(got.Message, "no response from api.github.com within 30s") {
			l.t.Errorf("message = %q, want the host and the timeout", got.Message)
		}
		gaps := l.gaps()
		if len(gaps) != 2 || min(gaps[0], gaps[1]) < 30*time.Second || max(gaps[0], gaps[1]) > 32*time.Second {
			l.t.Errorf("the gaps were %v, want two of 30s and a backoff", gaps)
		}
	})
}

// stalledBody sends nothing until its request ends.
type stalledBody struct{ ctx context.Context }

func (b stalledBody) Read([]byte) (int, error) {
	<-b.ctx.Done()
	return 0, b.ctx.Err()
}

// replaceFirstBody lets the next request through, but gives its response this body.
func (l *link) replaceFirstBody(body func(context.Context) io.Reader) {
	l.reconnect(func(c *transport.Config) {
		c.Network = networkFunc(func(req *http.Request) (*http.Response, error) {
			resp, err := l.Transport().RoundTrip(req)
			if err == nil && len(l.Requests()) == 1 {
				resp.Body = io.NopCloser(body(req.Context()))
			}
			return resp, err
		})
	})
}

func TestResponseThatBreaksOffIsAskedForAgain(t *testing.T) {
	for name, rest := range map[string]func(context.Context) io.Reader{
		"cut short": func(context.Context) io.Reader { return iotest.ErrReader(io.ErrUnexpectedEOF) },
		"stalled":   func(ctx context.Context) io.Reader { return stalledBody{ctx} },
	} {
		t.Run(name, func(t *testing.T) {
			withLink(t, func(l *link) {
				l.replaceFirstBody(func(ctx context.Context) io.Reader { return io.MultiReader(strings.NewReader("{}"), rest(ctx)) })

				l.succeed(l.read)

				l.wantRequests("GET "+siteLimitPath, "GET "+siteLimitPath)
			})
		})
	}
}

// endlessBody counts the bytes that are taken from it.
type endlessBody struct{ taken int }

func (b *endlessBody) Read(p []byte) (int, error) {
	b.taken += len(p)
	return len(p), nil
}

func TestResponsePastTenMiBIsRefusedWithoutBeingReadToItsEnd(t *testing.T) {
	withLink(t, func(l *link) {
		body := &endlessBody{}
		l.replaceFirstBody(func(context.Context) io.Reader { return body })

		got := l.wantKind(l.read(l.t.Context()), transport.ErrTooLarge)

		l.wantRequests("GET " + siteLimitPath)
		if body.taken > 11<<20 || got.RequestID != l.Requests()[0].ID {
			l.t.Errorf("read %d bytes and gave the request ID %q", body.taken, got.RequestID)
		}
	})
}

func TestUntrustedCertificateIsNotRetried(t *testing.T) {
	withLink(t, func(l *link) {
		attempts := 0
		l.reconnect(func(c *transport.Config) {
			c.Network = networkFunc(func(*http.Request) (*http.Response, error) {
				attempts++
				return nil, &tls.CertificateVerificationError{Err: x509.UnknownAuthorityError{}}
			})
		})

		got := l.wantKind(l.read(l.t.Context()), transport.ErrUntrusted)

		if attempts != 1 || !strings.Contains(got.Message, "unknown authority") {
			l.t.Errorf("%d attempts gave %q, want one that names the cause", attempts, got.Message)
		}
	})
}
