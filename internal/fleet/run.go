// Package fleet makes many of an owner's repositories agree with what is wanted.
// One sweep makes the writes, and the baseline, the lockdown and the policies each give it a rule.
// Like package reconcile, it knows nothing of Terraform.
package fleet

import (
	"sync"
	"sync/atomic"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/reconcile"
)

// Run is one provider configuration during one plan or one apply. It shares the
// client and the ledger with the single resources, and is safe for concurrent use.
type Run struct {
	client *ghclient.Client
	ledger *reconcile.Ledger
	// reusable is the latest listing, until the next step takes it. See cacheListing.
	reusable atomic.Pointer[listing]
	// listings holds the latest listing of each owner and setting, by listingKey.
	listings sync.Map
	// refreshes holds what each refresh of contribution policies found, for the plan that follows.
	refreshes refreshes
	// created holds, in lower case, each owner for which this run has created a baseline.
	created sync.Map
}

// NewRun starts a run. With a nil client it can only plan.
func NewRun(shared *reconcile.Run) *Run { return &Run{client: shared.Client, ledger: shared.Ledger} }

func filter[T any](all []T, wanted func(T) bool) []T {
	var kept []T
	for _, item := range all {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
