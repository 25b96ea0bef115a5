package limit

import (
	"encoding/json"
	"maps"
	"slices"
	"time"
)

// WrittenLimits are the limits that a baseline set, by repository ID.
type WrittenLimits map[int64]Limit

// Running returns the limit that was set on a repository, unless it has ended.
func (l WrittenLimits) Running(id int64, now time.Time) Limit {
	if l[id].endedBy(now) {
		return Limit{}
	}
	return l[id]
}

// Newest returns the limit that was set last. All are set for six months, so it is the one that ends last.
func (l WrittenLimits) Newest() Limit {
	var newest Limit
	for _, candidate := range l {
		if candidate.ExpiresAt.After(newest.ExpiresAt) {
			newest = candidate
		}
	}
	return newest
}

// storedLimits groups repository IDs by level, and then by end in Unix time. The limits that one
// request sets share both, so each takes little more room than its ID. This form is part of the state format.
type storedLimits map[Level]map[int64][]int64

// MarshalJSON sorts the IDs, so that the same limits always give the same bytes.
func (l WrittenLimits) MarshalJSON() ([]byte, error) {
	stored := storedLimits{}
	for _, id := range slices.Sorted(maps.Keys(l)) {
		level := l[id].Level
		end := l[id].ExpiresAt.Unix()
		if stored[level] == nil {
			stored[level] = map[int64][]int64{}
		}
		stored[level][end] = append(stored[level][end], id)
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (l *WrittenLimits) UnmarshalJSON(data []byte) error {
	var stored storedLimits
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*l = WrittenLimits{}
	for level, byEnd := range stored {
		for end, ids := range byEnd {
			for _, id := range ids {
				(*l)[id] = Limit{Level: level, ExpiresAt: time.Unix(end, 0).UTC()}
			}
		}
	}
	return nil
}
