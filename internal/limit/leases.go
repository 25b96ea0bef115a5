package limit

import (
	"encoding/json"
	"maps"
	"slices"
	"time"
)

// Leases are the limits that a baseline set, by repository ID.
type Leases map[int64]Lease

// Running returns the limit that was set on a repository, unless it has ended.
func (l Leases) Running(id int64, now time.Time) Lease {
	if l[id].endedBy(now) {
		return Lease{}
	}
	return l[id]
}

// Newest returns the limit that was set last, since all last as long.
func (l Leases) Newest() Lease {
	var newest Lease
	for _, lease := range l {
		if lease.ExpiresAt.After(newest.ExpiresAt) {
			newest = lease
		}
	}
	return newest
}

// Superseded reports whether a read proves that a limit which a baseline set is
// gone. A read may lag behind one that is new, or still show an owner's limit in its place.
func Superseded(set Lease, seen Observation) bool {
	return !seen.Own().Equal(set) && !seen.hidden() && !BaselineExpiry.Explains(set.ExpiresAt.Sub(seen.At))
}

// storedLeases holds IDs by level, and by end in Unix time. The limits of one
// request share both, so each takes little more room than its ID. This form is
// part of the state format.
type storedLeases map[Level]map[int64][]int64

// MarshalJSON gives the same bytes for the same leases.
func (l Leases) MarshalJSON() ([]byte, error) {
	stored := storedLeases{}
	for _, id := range slices.Sorted(maps.Keys(l)) {
		level, end := l[id].Level, l[id].ExpiresAt.Unix()
		if stored[level] == nil {
			stored[level] = map[int64][]int64{}
		}
		stored[level][end] = append(stored[level][end], id)
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (l *Leases) UnmarshalJSON(data []byte) error {
	var stored storedLeases
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*l = Leases{}
	for level, byEnd := range stored {
		for end, ids := range byEnd {
			for _, id := range ids {
				(*l)[id] = Lease{Level: level, ExpiresAt: time.Unix(end, 0).UTC()}
			}
		}
	}
	return nil
}
