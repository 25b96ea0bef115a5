package provider

import (
	"context"
	"encoding/json"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-github-interactions/internal/limit"
)

const notesKey = "notes"

// notes are a resource's private state: what one step must tell the next, and
// no user should have to see. Their JSON is part of the state format.
type notes struct {
	// Importing lasts from an import to its read.
	Importing bool `json:"importing,omitempty"`
	// ExpiryInferred and Displaced last from one read to the next; see limit.Record.
	ExpiryInferred bool        `json:"expiry_inferred,omitempty"`
	Displaced      limit.Level `json:"displaced,omitempty"`
	// EndsSoon, for as long, is set if that other level is in the renewal window.
	EndsSoon bool `json:"ends_soon,omitempty"`
	// RenamedTo, for as long, is the name that the read found the target to have.
	RenamedTo string `json:"renamed_to,omitempty"`
	// Gone is set while the name is known not to lead to the repository in state.
	Gone bool `json:"gone,omitempty"`
	// Leaving is set once an apply has failed to let go of the target, which
	// another resource may have taken in that apply.
	Leaving bool `json:"leaving,omitempty"`
	// Set is the limit that this resource last set or imported.
	Set limit.Lease `json:"set,omitzero"`
	// Deferred is set from a write that gave way to the owner's limit until one
	// that succeeds.
	Deferred bool `json:"deferred,omitempty"`
	// WrittenAt is when a cap was last changed, on GitHub's clock.
	WrittenAt time.Time `json:"written_at,omitzero"`
}

// privateState is the framework's private state, whose type is internal to it.
type privateState interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

func loadNotes(ctx context.Context, private privateState, diags *diag.Diagnostics) notes {
	var n notes
	encoded, d := private.GetKey(ctx, notesKey)
	if diags.Append(d...); len(encoded) == 0 {
		return n
	}
	if err := json.Unmarshal(encoded, &n); err != nil {
		diags.AddError("Unreadable private state", sentence(err.Error())+" Remove the resource from state and import it again.")
	}
	return n
}

func (n notes) store(ctx context.Context, private privateState, diags *diag.Diagnostics) {
	var encoded []byte
	if n != (notes{}) {
		var err error
		if encoded, err = json.Marshal(n); err != nil {
			diags.AddError("Unwritable private state", sentence(err.Error()))
			return
		}
	}
	diags.Append(private.SetKey(ctx, notesKey, encoded)...)
}

// lasting drops what only the plan that follows a read may use.
func (n notes) lasting() notes {
	return notes{Gone: n.Gone, Leaving: n.Leaving, Set: n.Set, Deferred: n.Deferred, WrittenAt: n.WrittenAt}
}
