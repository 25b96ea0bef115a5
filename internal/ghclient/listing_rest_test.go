package ghclient_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func isListing(r ghsim.Request) bool { return r.IsGraphQL() || strings.HasSuffix(r.Path, "/repos") }

func TestNoRepositoryThatStaysPublicIsLeftOutOfAListing(t *testing.T) {
	t.Parallel()
	for _, bulk := range []bool{false, true} {
		for _, churn := range []int{1, 5, 150} {
			t.Run(fmt.Sprintf("bulk %t, %d changes between pages", bulk, churn), func(t *testing.T) {
				withFleet(t, 450, func(l *link, fleet []string) {
					l.reconnect(func(c *ghclient.Config) { c.BulkReads = bulk })
					steady, restless := fleet[:200], fleet[200:]
					l.BeforeRequest(func(r ghsim.Request) {
						if !isListing(r) {
							return
						}
						// Pages alternately find fewer repositories and more.
						writeLock := l.count(isListing)
						for _, i := range rand.New(rand.NewPCG(uint64(writeLock), 1)).Perm(len(restless))[:churn] {
							l.SetPrivate(restless[i], writeLock%3 != 0)
						}
					})
					got, err := l.survey("acme")
					missing := slices.DeleteFunc(slices.Clone(steady), func(name string) bool { return slices.Contains(got, name) })
					if err != nil || len(missing) > 0 || len(slices.Compact(slices.Clone(got))) != len(got) {
						l.t.Errorf("listed %d with the error %v, and left out %q", len(got), err, missing)
					}
				})
			})
		}
	}
}

func TestOverlappingPagesCostLittleMore(t *testing.T) {
	t.Parallel()
	for size, most := range map[int]int{0: 1, 100: 1, 101: 2, 1000: 11} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			withFleet(t, size, func(l *link, fleet []string) {
				l.reconnect(func(c *ghclient.Config) { c.BulkReads = false })
				l.wantSurvey("acme", fleet)
				if got := l.count(isListing); got > most {
					l.t.Errorf("read %d pages, want at most %d", got, most)
				}
			})
		})
	}
}
