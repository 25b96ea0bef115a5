package acctest

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// Invoke validates and invokes an action in the provider that applies, and returns
// its progress messages. A nil config is an action with no config block.
func (r *Run) Invoke(ctx context.Context, typeName string, config Values) (progress []string, diags Diagnostics) {
	server, ok := r.applier().server.(wholeServer)
	if !ok {
		panic("the provider does not serve actions")
	}
	typ := schemaOf(schemas().ActionSchemas, typeName).Schema.ValueType()
	diags = diagnose(call(ctx, server.ValidateActionConfig,
		&tfprotov6.ValidateActionConfigRequest{ActionType: typeName, Config: encode(typ, config)}).Diagnostics)
	if diags.HasError() {
		return nil, diags
	}
	stream := must(server.InvokeAction(ctx, &tfprotov6.InvokeActionRequest{ActionType: typeName, Config: encodeOrNull(typ, config)}))
	for event := range stream.Events {
		switch event := event.Type.(type) {
		case tfprotov6.ProgressInvokeActionEventType:
			progress = append(progress, event.Message)
		case tfprotov6.CompletedInvokeActionEventType:
			diags = append(diags, diagnose(event.Diagnostics)...)
		}
	}
	return progress, diags
}
