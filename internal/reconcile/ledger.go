package reconcile

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// maxLag is how long after a write a read may still show what was there before. That has been
// reported of a cap, for some seconds. Ten seconds is assumed to be enough.
const maxLag = 10 * time.Second

// Ledger records what one run does to each target. Terraform plans and applies each
// resource alone and in any order, so this is all that they know of each other. It
// has three rules:
//
//  1. In an apply, a write wins over a lift of the same setting (Claim), and over a
//     read that lags it (Correct, CorrectPolicy, lagLeft).
//  2. Of two writes of a limit in one apply, the stricter stays (Correct, for [limit.Next]).
//  3. In a plan, a resource that lifts or lowers what another wants gets a warning,
//     and so do two single resources on one target (Plan).
type Ledger struct {
	mu   sync.Mutex
	rows map[rowKey]*row
}

// rowKey is one setting of one target. It holds an ID, since two names can lead to
// one target, or else a name.
type rowKey struct {
	noun    string
	account bool
	id      int64
	name    string
}

type row struct {
	planned []entry
	claimed []Setting
	// written is the limit that this run last set or lifted.
	written *limit.Observation
	// unconfirmedAt is when a write of the limit last failed, though it may have arrived.
	unconfirmedAt time.Time
	// opened is the fields of a policy that a destroy in this run has opened, or tried to.
	opened []limit.Field

	// The rest is for an owner's limit.

	// changing holds a channel for each change under way, which is closed at its end.
	changing []chan struct{}
	// gaveWay is true once the owner's limit has blocked a write to one of its repositories.
	gaveWay bool
	// warned is true once a warning has said that the owner's limit blocks a lift.
	warned bool
}

// rowsOf returns a row for each way to know a target: first by its name, and last
// by its ID if the ref has one. The caller holds mu.
func (l *Ledger) rowsOf(s Setting, ref ghclient.Ref) []*row {
	scope := ref.Target.Origin()
	key := rowKey{noun: cmp.Or(s.partOf, s.noun), account: scope != limit.OriginRepository}
	byName, byID := key, key
	byName.name = strings.ToLower(ref.Target.String())
	byID.id = ref.ID

	keys := []rowKey{byName}
	if scope == limit.OriginUser {
		// A provider configuration has one user, whose name a plan may not know.
		keys = append(keys, key)
	}
	if ref.ID != 0 {
		keys = append(keys, byID)
	}
	rows := make([]*row, len(keys))
	for i, key := range keys {
		if l.rows[key] == nil {
			l.rows[key] = &row{}
		}
		rows[i] = l.rows[key]
	}
	return rows
}

// idRow is the row for a target's ID, or for its name if the ref has no ID.
func (l *Ledger) idRow(s Setting, ref ghclient.Ref) *row {
	rows := l.rowsOf(s, ref)
	return rows[len(rows)-1]
}

func (l *Ledger) ownerRow(owner names.Login) *row {
	return l.rowsOf(InteractionLimit, ghclient.Ref{Target: ghclient.Organization{Login: owner}})[0]
}

// limitRow is the row that holds a written limit. A repository's goes by ID. An account's
// goes by name, since its repositories look it up, and do not know its ID.
func (l *Ledger) limitRow(ref ghclient.Ref) *row {
	if ref.Target.Origin() != limit.OriginRepository {
		return l.ownerRow(ref.Target.Owner())
	}
	return l.idRow(InteractionLimit, ref)
}

// Claim says that this apply sets a target, so that nothing in it lifts that setting.
// A shifted count, a renamed for_each key and create_before_destroy all make one
// resource let go of a target while another takes it. A claim stands even if the
// write fails: it may have reached GitHub, and the target is meant to be protected.
func (l *Ledger) Claim(s Setting, ref ghclient.Ref) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, row := range l.rowsOf(s, ref) {
		row.claimed = append(row.claimed, s)
	}
}

// Claimed reports whether the whole setting is claimed, or else each of its parts.
func (l *Ledger) Claimed(s Setting, ref ghclient.Ref) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return isClaimed(s, l.rowsOf(s, ref)...)
}

// claimedByID is Claimed without the claims that match only the target's name.
func (l *Ledger) claimedByID(s Setting, ref ghclient.Ref) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return isClaimed(s, l.idRow(s, ref))
}

func isClaimed(s Setting, rows ...*row) bool {
	unclaimed := slices.Clone(s.parts)
	for _, row := range rows {
		for _, claim := range row.claimed {
			unclaimed = slices.DeleteFunc(unclaimed, func(part string) bool { return slices.Contains(claim.parts, part) })
			if claim.noun == s.noun && len(unclaimed) == 0 {
				return true
			}
		}
	}
	return false
}

// Wrote takes GitHub's confirmation that a limit was set or lifted.
func (l *Ledger) Wrote(ref ghclient.Ref, seen limit.Observation) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.limitRow(ref).written = &seen
}

func (l *Ledger) noteUnconfirmed(ref ghclient.Ref, now time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.limitRow(ref).unconfirmedAt = now
}

// lagLeft is how long a read may still lag an unconfirmed write. Nothing can correct
// such a read, since only a later one tells whether the write arrived.
func (l *Ledger) lagLeft(ref ghclient.Ref, now time.Time) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.limitRow(ref).unconfirmedAt.Add(maxLag).Sub(now)
}

// Correct replaces a read that is older than this run's last write to the target
// or its owner, or may lag it. Call it while holding the write lock.
func (l *Ledger) Correct(ref ghclient.Ref, seen limit.Observation) limit.Observation {
	l.mu.Lock()
	defer l.mu.Unlock()
	lags := func(written *limit.Observation) bool {
		return written != nil && !seen.Private && seen.At.Sub(written.At) <= maxLag
	}
	owners := l.ownerRow(ref.Target.Owner()).written
	if !isAccount(ref.Target) && lags(owners) {
		ownerHasLimit := !owners.InForce.IsZero()
		if ownerHasLimit || seen.Inherited {
			seen.InForce, seen.Origin = owners.InForce, owners.Origin
			seen.Inherited = ownerHasLimit
		}
	}
	written := l.limitRow(ref).written
	if lags(written) && !seen.Inherited {
		seen.InForce, seen.Origin = written.InForce, written.Origin
	}
	seen.SetInThisRun = written != nil && !written.InForce.IsZero() && seen.OnTarget().Equal(written.InForce)
	return seen.Current()
}

func (l *Ledger) noteOpened(ref ghclient.Ref, open limit.Policy) {
	l.mu.Lock()
	defer l.mu.Unlock()
	row := l.idRow(ContributionPolicy, ref)
	row.opened = append(row.opened, open.Fields()...)
}

// CorrectPolicy shows as open each field that a destroy in this run has opened, since
// the read may be older than that, or lag it. Call it while holding the write lock.
func (l *Ledger) CorrectPolicy(ref ghclient.Ref, seen limit.Policy) limit.Policy {
	l.mu.Lock()
	defer l.mu.Unlock()
	opened := limit.Policy{}
	for _, field := range l.idRow(ContributionPolicy, ref).opened {
		opened[field] = limit.Anyone
	}
	return seen.Updated(opened)
}
