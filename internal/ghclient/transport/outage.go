package transport

import (
	"fmt"
	"sync"
	"time"
)

// A request that spent its retries while no other got an answer may have met an
// outage, or only a broken repository. The requests after it tell the two
// apart: any answer ends the suspicion, and further faults confirm it.
const (
	// faultsToStopRetrying is how many more faults end all retries.
	faultsToStopRetrying = 3
	// faultsToStopSending is how many more fail requests without sending them.
	faultsToStopSending = 30
	// probeInterval is how often one is then still sent, to notice a recovery.
	probeInterval = 10 * time.Second
)

// fault is an attempt that met a 5xx or a broken connection.
type fault struct {
	traffic Traffic
	reason  string
	// position is the request's place in its round.
	position int64
	// retries is how often in a row the request may be tried again.
	retries int
	// answers is how many answers its kind of traffic had got by then.
	answers int
}

// outages keeps a fleet from spending its retries once for each repository.
// Each kind of traffic is judged apart: GraphQL can fail while REST works, and
// writes while reads do.
type outages struct {
	clock Clock

	mu     sync.Mutex
	health [trafficKinds]health
}

type health struct {
	answers int
	// suspect is set from a request's giving up until the next answer. The rest
	// describes the faults in that time.
	suspect bool
	faults  int
	latest  *Error
	probeAt time.Time
}

// check returns an error if a request is not worth sending.
func (o *outages) check(traffic Traffic) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	h, now := &o.health[traffic], o.clock.Now()
	if h.faults < faultsToStopSending {
		return nil
	}
	if !now.Before(h.probeAt) {
		h.probeAt = now.Add(probeInterval)
		return nil
	}
	failure := *h.latest
	failure.Message = fmt.Sprintf("not sent, because at least %d requests in a row had failed. %s", h.faults, failure.Message)
	return &failure
}

func (o *outages) answered(traffic Traffic) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.health[traffic] = health{answers: o.health[traffic].answers + 1}
}

// failed records a fault, and takes away its retries in an outage.
func (o *outages) failed(failure *Error, f fault) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	h := &o.health[f.traffic]
	if h.suspect {
		h.faults, h.latest, h.probeAt = h.faults+1, failure, o.clock.Now().Add(probeInterval)
	}
	if h.faults >= faultsToStopRetrying {
		f.retries, failure.Outage = 0, true
	}
	f.answers = h.answers
	return &setbackError{failure: failure, fault: &f}
}

// gaveUp takes the first fault of a request that has spent its retries.
func (o *outages) gaveUp(first *fault) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if h := &o.health[first.traffic]; h.answers == first.answers {
		h.suspect = true
	}
}
