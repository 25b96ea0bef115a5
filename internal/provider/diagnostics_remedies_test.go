package provider

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
)

func TestOnlyAnUntrustedCertificatePointsToWhereAnAuthorityIsAdded(t *testing.T) {
	for cause, want := range map[error]bool{ghclient.ErrUntrusted: true, ghclient.ErrUnreachable: false} {
		if _, remedy := explainService(&ghclient.Error{Kind: cause}); strings.Contains(remedy, "SSL_CERT_FILE") != want {
			t.Errorf("%q gave %q", cause, remedy)
		}
	}
}
