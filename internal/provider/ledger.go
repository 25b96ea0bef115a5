package provider

import "sync"

// ledger makes a write win over a lift of the same thing in the same run.
//
// A shifted count, a renamed for_each key and create_before_destroy all make
// one resource instance let go of a target while another takes it. Terraform
// runs the two in either order, or at once.
type ledger struct {
	mu     sync.Mutex
	claims map[claimKey]*claim
}

// claimKey goes by ID, since two names can lead to one repository.
type claimKey struct {
	resourceType string
	id           int64
}

type claim struct {
	sync.Mutex
	written bool
}

func (l *ledger) lock(key claimKey) *claim {
	l.mu.Lock()
	if l.claims == nil {
		l.claims = map[claimKey]*claim{}
	}
	if l.claims[key] == nil {
		l.claims[key] = &claim{}
	}
	c := l.claims[key]
	l.mu.Unlock()

	c.Lock()
	return c
}

// write counts even if it fails: it may have reached GitHub, and either way the
// configuration wants the target protected.
func (l *ledger) write(key claimKey, write func() error) error {
	c := l.lock(key)
	defer c.Unlock()
	c.written = true
	return write()
}

// lift does nothing after a write.
func (l *ledger) lift(key claimKey, lift func() error) error {
	c := l.lock(key)
	defer c.Unlock()
	if c.written {
		return nil
	}
	return lift()
}
