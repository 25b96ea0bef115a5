package transport

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

const (
	// attemptTimeout is three times the 10 s that GitHub's docs give a GraphQL query.
	attemptTimeout = 30 * time.Second
	maxBody        = 10 << 20
	// minSecret is shorter than any credential that GitHub issues. Masking a
	// shorter placeholder would garble ordinary words.
	minSecret = 20
)

// brokenError is an attempt that got no whole answer.
type brokenError struct {
	reason string
	// lasting is set if another attempt would end the same way.
	lasting bool
}

func (e *brokenError) Error() string { return e.reason }

// transmit puts a request on the network. It sends a fresh copy of the request's
// body and buffers the answer's, so that either can be resent or dropped freely.
func transmit(network http.RoundTripper, req *http.Request, bearer string) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(req.Context(), attemptTimeout)
	defer cancel()
	mask := maskFor(bearer)
	signed := req.Clone(ctx)
	signed.Header.Set("Authorization", "Bearer "+bearer)

	start := time.Now()
	resp, body, err := roundTrip(network, signed)
	fields := map[string]any{"method": req.Method, "path": Readable(req.URL.RequestURI()), "took": time.Since(start).String()}
	if err != nil {
		reason := Readable(mask(err.Error()))
		fields["error"] = reason
		tflog.Debug(ctx, "GitHub request failed", fields)

		switch untrusted := new(tls.CertificateVerificationError); {
		case req.Context().Err() != nil:
			return nil, req.Context().Err()
		case errors.As(err, &untrusted):
			return nil, &brokenError{reason: reason, lasting: true}
		case ctx.Err() != nil:
			reason = fmt.Sprintf("no answer from %s within %s", req.URL.Host, attemptTimeout)
		}
		return nil, &brokenError{reason: reason}
	}

	for _, values := range resp.Header {
		for i, value := range values {
			values[i] = mask(value)
		}
	}
	// net/http would fail on a malformed Location before followRedirects saw it.
	resp.Request = req
	if _, err := resp.Location(); err != nil {
		resp.Header.Del("Location")
	}
	fields["status"], fields["request_id"] = resp.StatusCode, RequestID(resp)
	tflog.Debug(ctx, "GitHub request", fields)

	if len(body) > maxBody {
		return nil, &Error{Kind: ErrTooLarge, Status: resp.StatusCode, RequestID: RequestID(resp)}
	}
	resp.Body = bufferedBody{bytes.NewBufferString(mask(string(body)))}
	return resp, nil
}

func roundTrip(network http.RoundTripper, req *http.Request) (*http.Response, []byte, error) {
	if req.GetBody != nil {
		body, err := req.GetBody()
		if err != nil {
			return nil, nil, err
		}
		req.Body = body
	}
	resp, err := network.RoundTrip(req)
	if err != nil {
		return nil, nil, err
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxBody+1))
	return resp, body, err
}

// maskFor hides a credential wherever a server echoes it, before
// anything can put the echo in a log, a diagnostic or state.
func maskFor(secret string) func(string) string {
	return func(text string) string {
		if len(secret) < minSecret {
			return text
		}
		return strings.ReplaceAll(text, secret, "***")
	}
}
