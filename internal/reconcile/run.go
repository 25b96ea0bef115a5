// Package reconcile makes the requests for one target. It puts them in order around
// the decisions of package limit, and knows nothing of Terraform.
//
// Each setting has a file with a function to plan, read, apply and destroy it.
// They take values, and return the next state, warnings and an error.
package reconcile

import (
	"sync/atomic"

	"terraform-provider-github-interactions/internal/ghclient"
)

// Run is one provider configuration during one plan or one apply. It is safe
// for concurrent use.
type Run struct {
	// Client is nil in a run that can only plan.
	Client *ghclient.Client
	Ledger *Ledger

	failedReads atomic.Int32
}

// NewRun starts a run.
func NewRun(client *ghclient.Client) *Run {
	return &Run{Client: client, Ledger: &Ledger{rows: map[rowKey]*row{}}}
}
