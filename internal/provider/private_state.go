package provider

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-github-interactions/internal/fleet"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/reconcile"
)

const privateKey = "notes"

// privateState is what one step must tell the next, and no user should have to
// see. Every resource stores it as one flat JSON object. The keys are part of the
// state format: add new ones, and never change what one means.
type privateState struct {
	reconcile.Notes
	limit.Memory
	fleet.Record
	// AccountID is the target's ID, if that is an organization or a user.
	AccountID int64 `json:"account_id,omitempty"`
	// Personal is true if a cap's repository belongs to a user.
	Personal bool `json:"personal,omitempty"`
	// UserIDs are the accounts that a bypass list's logins stand for.
	UserIDs limit.AccountIDs `json:"user_ids,omitempty"`
	// Policy is the contribution policy that was last set or imported.
	Policy limit.Policy `json:"policy,omitempty"`
}

// privateStore is the framework's private state, whose type is internal to it.
type privateStore interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func decodePrivate(ctx context.Context, from privateStore, diags *diag.Diagnostics) privateState {
	var private privateState
	encoded, d := from.GetKey(ctx, privateKey)
	if diags.Append(d...); len(encoded) == 0 {
		return private
	}
	if err := json.Unmarshal(encoded, &private); err != nil {
		diags.AddError("Unreadable private state", sentence(err.Error())+" Remove the resource from state and import it again.")
	}
	return private
}

func (p privateState) encode(ctx context.Context, into privateStore, diags *diag.Diagnostics) {
	encoded, err := json.Marshal(p)
	if err != nil {
		diags.AddError("Unwritable private state", sentence(err.Error())+" This is a fault in the provider: please report it.")
		return
	}
	if bytes.Equal(encoded, []byte("{}")) {
		encoded = nil
	}
	diags.Append(into.SetKey(ctx, privateKey, encoded)...)
}
