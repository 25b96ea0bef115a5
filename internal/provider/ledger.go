package provider

import (
	"strings"
	"sync"

	"terraform-provider-github-interactions/internal/ghclient"
)

// ledger makes a write win over a lift of the same thing in the same run.
//
// A shifted count, a renamed for_each key and create_before_destroy all make
// one resource instance let go of a target while another takes it. Terraform
// runs the two in either order, or at once. A write counts even if it fails: it
// may have reached GitHub, and either way the target is meant to be protected.
type ledger struct {
	mu     sync.Mutex
	claims map[claimKey]*claim
}

// claimKey holds an ID, since two names can lead to one repository, or else a
// name whose ID is not known yet.
type claimKey struct {
	resourceType string
	id           int64
	name         string
}

func byName(resourceType string, target ghclient.Target) claimKey {
	return claimKey{resourceType: resourceType, name: strings.ToLower(target.String())}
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

// intend announces a write before its target has been located, which may fail.
func (l *ledger) intend(resourceType string, target ghclient.Target) {
	c := l.lock(byName(resourceType, target))
	defer c.Unlock()
	c.written = true
}

func (l *ledger) intended(resourceType string, target ghclient.Target) bool {
	c := l.lock(byName(resourceType, target))
	defer c.Unlock()
	return c.written
}

func (l *ledger) write(resourceType string, found ghclient.Found, write func() error) error {
	c := l.lock(claimKey{resourceType: resourceType, id: found.ID()})
	defer c.Unlock()
	c.written = true
	return write()
}

// lift does nothing after a write. alias is the name that found was located by.
func (l *ledger) lift(resourceType string, found ghclient.Found, alias ghclient.Target, lift func() error) error {
	c := l.lock(claimKey{resourceType: resourceType, id: found.ID()})
	defer c.Unlock()
	if c.written || l.intended(resourceType, found.Target()) || l.intended(resourceType, alias) {
		return nil
	}
	return lift()
}
