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

// transmit puts a request on the network. It sends a fresh copy of the request's
// body and buffers the response's, so that either can be resent or dropped freely.
func transmit(network http.RoundTripper, req *http.Request, bearer string) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(req.Context(), attemptTimeout)
	defer cancel()
	signed := req.Clone(ctx)
	signed.Header.Set("Authorization", "Bearer "+bearer)

	start := time.Now()
	resp, body, err := readResponse(network, signed)
	fields := map[string]any{"method": req.Method, "path": Readable(req.URL.RequestURI()), "took": time.Since(start).String()}
	if err != nil {
		failure := &Error{Kind: ErrUnreachable, Message: Readable(mask(err.Error(), bearer))}
		fields["error"] = failure.Message
		tflog.Debug(ctx, "GitHub request failed", fields)

		var untrusted *tls.CertificateVerificationError
		switch {
		case req.Context().Err() != nil:
			return nil, req.Context().Err()
		case errors.As(err, &untrusted):
			failure.Kind = ErrUntrusted
		case ctx.Err() != nil:
			failure.Message = fmt.Sprintf("no response from %s within %s", req.URL.Host, attemptTimeout)
		}
		return nil, failure
	}

	for _, values := range resp.Header {
		for i, value := range values {
			values[i] = mask(value, bearer)
		}
	}
	fields["status"] = resp.StatusCode
	fields["request_id"] = RequestID(resp)
	tflog.Debug(ctx, "GitHub request", fields)

	if len(body) > maxBody {
		return nil, &Error{Kind: ErrTooLarge, Status: resp.StatusCode, RequestID: RequestID(resp)}
	}
	resp.Request = req
	resp.Body = bufferedBody{bytes.NewBufferString(mask(string(body), bearer))}
	return resp, nil
}

func readResponse(network http.RoundTripper, req *http.Request) (*http.Response, []byte, error) {
	if req.GetBody != nil {
		req.Body, _ = req.GetBody() // The body is in memory.
	}
	resp, err := network.RoundTrip(req)
	if err != nil {
		return nil, nil, err
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxBody+1))
	return resp, body, err
}

// mask hides a credential that a server or a proxy echoes, before anything can
// put the echo in a log, a diagnostic or state.
func mask(text, secret string) string {
	if len(secret) < minSecret {
		return text
	}
	return strings.ReplaceAll(text, secret, "***")
}
