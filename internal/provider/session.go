package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// session is a configured provider.
type session struct {
	// owner is the default owner. It may be null or unknown.
	owner types.String
	run   *reconcile.Run
	fleet *fleet.Run
	// client is nil while any argument is in unknown.
	client *ghclient.Client
	// unknown names the provider's arguments that are not known until apply.
	unknown []string
}

// sessionOf returns the session in the provider's data. The data is nil until the provider is
// configured ([resource.ConfigureRequest]), as in "terraform validate". The result is then a
// session in which every argument is unknown.
func sessionOf(providerData any) *session {
	if s, ok := providerData.(*session); ok {
		return s
	}
	run := reconcile.NewRun(nil)
	return &session{owner: types.StringUnknown(), run: run, fleet: fleet.NewRun(run), unknown: []string{"configuration"}}
}

// resourceBase gives a resource or a list resource its Metadata and Configure.
type resourceBase struct {
	*session
	typeName string
}

func (r *resourceBase) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.typeName
}

func (r *resourceBase) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.session = sessionOf(req.ProviderData)
}

// dataSourceBase gives a data source its Metadata and Configure.
type dataSourceBase struct {
	*session
	typeName string
}

func (d *dataSourceBase) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = d.typeName
}

func (d *dataSourceBase) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.session = sessionOf(req.ProviderData)
}

// requireTarget reports whether diags has no error and requests about the target can be made.
// It adds an error if they cannot. A nil target is one whose owner is not known yet.
func (s *session) requireTarget(target ghclient.Target, diags *diag.Diagnostics) bool {
	if target == nil && !diags.HasError() {
		addNotYetKnown(diags, reconcile.Label(target), "owner")
	}
	return !diags.HasError() && s.requireClient(reconcile.Label(target), diags)
}

// requireClient reports whether requests can be made, and adds an error if not.
func (s *session) requireClient(subject string, diags *diag.Diagnostics) bool {
	if s.client == nil {
		addNotYetKnown(diags, subject, s.unknown...)
	}
	return s.client != nil
}

func addNotYetKnown(diags *diag.Diagnostics, subject string, arguments ...string) {
	diags.AddError("Provider configuration is not known yet", fmt.Sprintf(
		"Cannot read %s: the provider's %s will only be known during apply, and an unknown value never falls back "+
			"to the environment. First apply what that value depends on (with -target), or use a value that is known when planning.",
		subject, names.Join(arguments, `"`)))
}
