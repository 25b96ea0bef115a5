package provider

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-github-interactions/internal/limit"
)

// Private state holds what one operation must tell the next, and no user needs to see. Each
// family of resources stores one of the structs in this file, as one flat JSON object.
//
// The keys are part of the state format: never change what one means. Released state may
// also hold "displaced", "ends_soon", "handed_over" and "written_at", so do not reuse those.

// privateKey is the key under which that object is stored. It is part of the state format too.
const privateKey = "notes"

// privateState is implemented by each struct that can be stored.
type privateState interface{ isPrivateState() }

func (targetPrivate) isPrivateState()   {}
func (baselinePrivate) isPrivateState() {}

// targetPrivate is what every single resource stores: its [reconcile.Flags], and an account's ID.
type targetPrivate struct {
	Importing bool   `json:"importing,omitempty"`
	RenamedTo string `json:"renamed_to,omitempty"`
	Gone      bool   `json:"gone,omitempty"`
	Leaving   bool   `json:"leaving,omitempty"`
	// AccountID is the target's ID, if that is an organization or a user. No attribute holds it.
	AccountID int64 `json:"account_id,omitempty"`
}

// limitPrivate stores a [limit.PrivateState].
type limitPrivate struct {
	targetPrivate
	Written limit.Limit `json:"set,omitzero"`
	// Configured is the level that was last applied, and is stored only if it differs from
	// Written's. The "limit" attribute cannot hold it, since a read puts a level that was set by
	// hand there. It is an array because released state has a list under this key, of which only
	// the first entry matters.
	Configured [1]limit.Level `json:"levels,omitzero"`
	Imported   bool           `json:"imported,omitempty"`
	// WritePending is true if a write is still to be made. State does not record whether an
	// earlier attempt may have reached GitHub, so the next run assumes that it may have. That
	// costs one more write at most.
	WritePending   bool `json:"deferred,omitempty"`
	ExpiryInferred bool `json:"expiry_inferred,omitempty"`
	ToLift         bool `json:"to_lift,omitempty"`
}

type capPrivate struct {
	targetPrivate
	// Personal is true if the repository belongs to a user.
	Personal bool `json:"personal,omitempty"`
}

type bypassPrivate struct {
	targetPrivate
	// UserIDs are the accounts that the logins stand for.
	UserIDs limit.AccountIDs `json:"user_ids,omitempty"`
}

type policyPrivate struct {
	targetPrivate
	// Applied is the contribution policy that was last set or imported.
	Applied limit.Policy `json:"policy,omitempty"`
}

// baselinePrivate stores the fields of a [fleet.Baseline] that no attribute shows.
type baselinePrivate struct {
	Written         limit.WrittenLimits `json:"limits,omitempty"`
	MayHaveWritten  map[int64]bool      `json:"unconfirmed_limits,omitempty"`
	BelowUnderOwner int                 `json:"below_under_owner,omitempty"`
	OwnerHidden     bool                `json:"gone,omitempty"`
	OnlyEndsBlocks  bool                `json:"to_lift,omitempty"`
}

// privateStore stands for the framework's private state, whose type is in an internal package
// and cannot be named here.
type privateStore interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func decodePrivate[P privateState](ctx context.Context, from privateStore, diags *diag.Diagnostics) P {
	var private P
	encoded, getDiags := from.GetKey(ctx, privateKey)
	diags.Append(getDiags...)
	if len(encoded) == 0 {
		return private
	}
	if err := json.Unmarshal(encoded, &private); err != nil {
		diags.AddError("Unreadable private state", asSentence(err.Error())+" Remove the resource from state and import it again.")
	}
	return private
}

func encodePrivate(ctx context.Context, private privateState, into privateStore, diags *diag.Diagnostics) {
	encoded, err := json.Marshal(private)
	if err != nil {
		diags.AddError("Unwritable private state", asSentence(err.Error())+" This is a fault in the provider: please report it.")
		return
	}
	if bytes.Equal(encoded, []byte("{}")) {
		encoded = nil
	}
	diags.Append(into.SetKey(ctx, privateKey, encoded)...)
}
