package fleet_test

import (
	"fmt"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// costs checks how many requests the last command made.
func costs(h *acctest.Harness, graphQL, rest int) acctest.Check {
	return func() error {
		if got := len(h.GraphQLRequests()); got != graphQL || len(h.Requests())-got != rest {
			return fmt.Errorf("made %d GraphQL and %d REST requests, want %d and %d", got, len(h.Requests())-got, graphQL, rest)
		}
		return nil
	}
}

const aDay = 24 * time.Hour

var lowestFloor = acctest.Values{"limit": "existing_users"}

func byName(globs ...string) acctest.Values { return acctest.Values{"names": globs} }

func excluding(globs ...string) acctest.Values {
	return lowestFloor.With(acctest.Values{"exclude": byName(globs...)})
}

// newFleet gives acme these repositories beside site.
func newFleet(t *testing.T, options ghsim.Options, repositories ...string) *acctest.Instance {
	t.Helper()
	h := acctest.NewInMemory(t, options)
	for _, name := range repositories {
		h.AddRepository("acme/" + name)
	}
	return h.Instance(acctest.Baseline)
}

func numbered(count int) []string {
	all := make([]string, count)
	for i := range all {
		all[i] = fmt.Sprintf("r%03d", i)
	}
	return all
}

func belowFloor(count int64) acctest.Values { return acctest.Values{"below_floor_count": count} }

func dueIs(due acctest.Values) acctest.Values { return acctest.Values{"due": due.With(nil)} }
