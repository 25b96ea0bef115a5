package reconcile

import (
	"slices"

	"terraform-provider-github-interactions/internal/names"
)

// GitHub refuses a repository's limit until its owner's is lifted (409, in its
// description of PUT /repos/{owner}/{repo}/interaction-limits), and Terraform does not
// know that the one must come first. So a blocked write waits for a lift that is under
// way. If the lift starts only after such a write has given up, the lift fails the apply.

// GiveWay is for a write that the owner's limit stands in the way of. Call it while
// holding the write lock. If a change of that limit is under way, it returns a
// channel: give up the lock, wait until that is closed, and try again.
func (l *Ledger) GiveWay(owner names.Login) (changed <-chan struct{}) {
	l.mu.Lock()
	defer l.mu.Unlock()
	row := l.ownerRow(owner)
	if len(row.changing) > 0 {
		return row.changing[0]
	}
	row.gaveWay = true
	return nil
}

func (l *Ledger) gaveWay(owner names.Login) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.ownerRow(owner).gaveWay
}

// beginChange says that an owner's limit may be about to be lifted.
func (l *Ledger) beginChange(owner names.Login) (end func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	row, changed := l.ownerRow(owner), make(chan struct{})
	row.changing = append(row.changing, changed)
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		row.changing = slices.DeleteFunc(row.changing, func(c chan struct{}) bool { return c == changed })
		close(changed)
	}
}

// firstToWarn is true once for each owner.
func (l *Ledger) firstToWarn(owner names.Login) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	row := l.ownerRow(owner)
	first := !row.warned
	row.warned = true
	return first
}
