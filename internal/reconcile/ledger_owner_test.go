package reconcile_test

import (
	"net/http"
	"sync"
	"testing"
	"time"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

var ownerLockdown = values{"limit": "collaborators_only", "expiry": "three_days", "renew": false}

func TestLiftOfAnOwnersLimitAfterAWriteGaveWayFailsAndTheNextApplySettles(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]values{"a plain limit": keptOn, "a floor": floor, "a dated one": underWay} {
		t.Run(name, func(t *testing.T) {
			site := newLimit(t)
			owner := site.Instance(acctest.OrganizationLimit).Apply(ownerLockdown)
			together(t, change{site, config}, change{owner, nil}).FailedOnce("Repositories of acme are open until the next apply").
				Wrote(putSite, deleteAcme)

			together(t, change{site, config}, change{owner, nil}).Silent().Wrote(putSite)
			owner.Absent()
			site.Plans(config, acctest.NoOp).Silent()
		})
	}
}

func TestWriteAfterItsOwnersLiftIgnoresAReadThatLags(t *testing.T) {
	site := newLimit(t)
	owner := site.Instance(acctest.OrganizationLimit).Apply(ownerLockdown)
	site.SetBehavior(ghsim.Behavior{ReadLag: 2 * time.Second})
	together(t, change{owner, nil}, change{site, floor}).Succeeded().WarnedOnly("Lifting the limit of acme").Wrote(deleteAcme, putSite)
	site.Has(values{"status": "active"})
}

func TestOwnersLiftWhoseResponseWasLostIsNotSentAgainThoughReadsLag(t *testing.T) {
	owner := newLimit(t).Instance(acctest.OrganizationLimit).Apply(ownerLockdown)
	owner.SetBehavior(ghsim.Behavior{ReadLag: 5 * time.Second})
	owner.Clock.OnSleep = owner.Advance
	owner.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway().AfterApplying()})
	owner.Advance(time.Hour)
	owner.Destroy().Succeeded().Wrote(deleteAcme)
}

func TestRefusedWriteWaitsForALiftThatIsUnderWay(t *testing.T) {
	site := newLimit(t)
	owner := site.Instance(acctest.OrganizationLimit).Apply(values{"limit": "existing_users"})
	run, conflict := owner.Start(), make(chan struct{})

	// The lift's first attempt fails, and it does not try again until the write has met 409.
	site.AddFault(ghsim.Fault{Method: http.MethodDelete, Count: 1, Effect: ghsim.BadGateway()})
	site.AfterRequest(func(r ghsim.Request) {
		if r.Status == http.StatusConflict {
			close(conflict)
		}
	})
	var write sync.WaitGroup
	first := make(chan struct{}, 1)
	first <- struct{}{}
	site.Clock.OnSleep = func(time.Duration) {
		select {
		case <-first:
			write.Go(func() { site.State, site.Diags = run.Converge(t.Context(), site.Type, nil, keptOn) })
			<-conflict
		default:
		}
	}
	owner.State, owner.Diags = run.Destroy(t.Context(), owner.State)
	write.Wait()
	owner.Succeeded()
	site.Silent().Has(values{"status": "active"}).Wrote(deleteAcme, putSite, deleteAcme, putSite)
}
