package acctest

import (
	"context"
	"fmt"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-github-interactions/internal/provider"
)

// Reporter is the part of a test that a Driver needs. *rapid.T is one too.
type Reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// Driver stands in for Terraform core. It speaks protocol 6 to the provider with
// no CLI and no socket, and fails the test wherever core would call a response a
// bug in the provider. Ordering resources is left to the test.
//
//	d := h.Driver() // or NewDriver(t, InMemory(sim, env))
//	state, diags := d.Run(ctx).Converge(ctx, "github_repository_interaction_limit", nil,
//		Values{"repository": "site", "limit": "existing_users"})
type Driver struct {
	// Provider is the provider block of every Run. Nil is an empty block.
	Provider Values

	t       Reporter
	options provider.Options
}

// NewDriver returns a driver of providers with these options.
func NewDriver(t Reporter, options provider.Options) *Driver {
	return &Driver{t: t, options: options}
}

// Run is one terraform command. As in Terraform, one provider reads and plans,
// and another applies. Its methods are safe for concurrent use.
type Run struct {
	t      Reporter
	server tfprotov6.ProviderServer
	// applier starts the second provider when it is first needed.
	applier func() *Run
}

// Run starts a provider from d.Provider, and fails the test if that is refused.
func (d *Driver) Run(ctx context.Context) *Run {
	d.t.Helper()
	run, diags := d.Configure(ctx, d.Provider)
	if diags.HasError() {
		d.t.Errorf("configuring the provider: %s", diags)
	}
	return run
}

// Configure starts a provider, validates its block and, if that is valid,
// configures it.
func (d *Driver) Configure(ctx context.Context, config Values) (*Run, Diagnostics) {
	r, diags := d.configure(ctx, config)
	r.applier = sync.OnceValue(func() *Run {
		applier, _ := d.configure(ctx, config)
		return applier
	})
	return r, diags
}

func (d *Driver) configure(ctx context.Context, config Values) (*Run, Diagnostics) {
	r := d.Unconfigured()
	encoded := encode(schemas().Provider.ValueType(), config)
	diags := diagnose(call(ctx, r.server.ValidateProviderConfig, &tfprotov6.ValidateProviderConfigRequest{Config: encoded}).Diagnostics)
	if diags.HasError() {
		return r, diags
	}
	resp := call(ctx, r.server.ConfigureProvider, &tfprotov6.ConfigureProviderRequest{TerraformVersion: "1.15.5", Config: encoded})
	return r, append(diags, diagnose(resp.Diagnostics)...)
}

// Unconfigured starts a provider as terraform validate does.
func (d *Driver) Unconfigured() *Run {
	return &Run{t: d.t, server: provider.NewServer(d.options)}
}

// ValidateData validates the configuration of a data source.
func (r *Run) ValidateData(ctx context.Context, typeName string, config Values) Diagnostics {
	return diagnose(call(ctx, r.server.ValidateDataResourceConfig, &tfprotov6.ValidateDataResourceConfigRequest{
		TypeName: typeName, Config: encode(schemaOf(schemas().DataSourceSchemas, typeName).ValueType(), config),
	}).Diagnostics)
}

// ReadData validates and reads a data source. After an error it returns no values.
func (r *Run) ReadData(ctx context.Context, typeName string, config Values) (Values, Diagnostics) {
	r.t.Helper()
	diags := r.ValidateData(ctx, typeName, config)
	if diags.HasError() {
		return nil, diags
	}
	typ := schemaOf(schemas().DataSourceSchemas, typeName).ValueType()
	resp := call(ctx, r.server.ReadDataSource, &tfprotov6.ReadDataSourceRequest{TypeName: typeName, Config: encode(typ, config)})
	if diags = append(diags, diagnose(resp.Diagnostics)...); diags.HasError() {
		return nil, diags
	}
	values := decode(typ, resp.State)
	if values == nil {
		r.t.Errorf("%s: a read gave neither values nor an error", typeName)
	}
	r.checkKnown(typeName, "a read", values)
	return values, diags
}

// call ends the context with the call, as gRPC does.
func call[Request, Response any](ctx context.Context, rpc func(context.Context, *Request) (*Response, error), req *Request) *Response {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return must(rpc(ctx, req))
}

// must is for errors that only a mistake in a test can cause. The provider
// reports its own as diagnostics.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	schemas = sync.OnceValue(func() *tfprotov6.GetProviderSchemaResponse {
		server := provider.NewServer(provider.Options{})
		return call(context.Background(), server.GetProviderSchema, &tfprotov6.GetProviderSchemaRequest{})
	})
	identitySchemas = sync.OnceValue(func() map[string]*tfprotov6.ResourceIdentitySchema {
		server := provider.NewServer(provider.Options{})
		return call(context.Background(), server.GetResourceIdentitySchemas, &tfprotov6.GetResourceIdentitySchemasRequest{}).IdentitySchemas
	})
)

func schemaOf[S any](all map[string]*S, typeName string) *S {
	if all[typeName] == nil {
		panic(fmt.Sprintf("the provider has no type %q", typeName))
	}
	return all[typeName]
}
