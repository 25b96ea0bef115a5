package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// NewServer returns the provider as a protocol 6 server.
func NewServer(options Options) tfprotov6.ProviderServer {
	return providerserver.NewProtocol6(newProvider(options))()
}
