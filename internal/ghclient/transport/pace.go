package transport

import (
	"context"
	"sync"
	"time"
)

// Each of these leaves a margin under one of GitHub's secondary rate limits:
// in a minute, 900 reads and 90 s of response time, 60 s of them for GraphQL
// (GitHub's "Rate limits for the REST API").
const (
	readsPerMinute       = 850
	timePerMinute        = 87 * time.Second
	graphQLTimePerMinute = 57 * time.Second
)

// maxHeadStart bounds how stale a step's checks can be when its write is sent.
const maxHeadStart = time.Second

// pacer spaces requests so that they do not meet a secondary rate limit.
type pacer struct {
	clock      Clock
	writeDelay time.Duration

	mu sync.Mutex
	// nextWrite is the earliest time for another write.
	nextWrite time.Time
	// headStart is how long the latest step's checks took before its write. The next step starts
	// that much early, so that its checks run during the write delay and do not add to it.
	headStart time.Duration
	// reads holds the times of the latest reads, oldest first. A token bucket
	// would have to split the allowance between its burst and its rate, and so
	// slow either short plans or long ones.
	reads                []time.Time
	allTime, graphQLTime responseTime
}

// pacedStep is one run of a step of [Transport.WithWriteLock].
type pacedStep struct {
	// began is when the step started on its checks.
	began time.Time
	// wrote is set, under the pacer's lock, by the step's first write.
	wrote bool
}

// beforeStep blocks until a step can make its checks and its write with no wait between them.
func (p *pacer) beforeStep(ctx context.Context) error {
	return p.waitFor(ctx, func(now time.Time) delay {
		if left := p.nextWrite.Add(-p.headStart).Sub(now); left > 0 {
			return delay{left, "write_delay_ms"}
		}
		if d := p.readDelay(RESTRead, now); d.length > 0 {
			return d
		}
		return p.readDelay(GraphQLRead, now)
	})
}

// admit blocks until a request may be sent. If it succeeds, the caller must call done. Inside a
// step only a write waits, because the margins under GitHub's limits cover a step's few reads.
func (p *pacer) admit(ctx context.Context, traffic Traffic, step *pacedStep) error {
	ready := p.clock.Now()
	return p.waitFor(ctx, func(now time.Time) delay {
		switch {
		case traffic.isWrite():
			if left := p.nextWrite.Sub(now); left > 0 {
				return delay{left, "write_delay_ms"}
			}
			if !step.wrote {
				step.wrote = true
				p.headStart = min(ready.Sub(step.began), maxHeadStart)
			}
			p.nextWrite = now.Add(p.writeDelay)
		case step == nil && traffic != TokenExchange:
			if d := p.readDelay(traffic, now); d.length > 0 {
				return d
			}
		}
		if traffic == RESTRead {
			if len(p.reads) == readsPerMinute {
				p.reads = p.reads[1:]
			}
			p.reads = append(p.reads, now)
		}
		for _, spent := range p.timesOf(traffic) {
			spent.inFlight++
		}
		return delay{}
	})
}

// done records the end of a request that admit let through. took is zero for a request that failed,
// since the backoff already spaces those out.
func (p *pacer) done(traffic Traffic, took time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, spent := range p.timesOf(traffic) {
		spent.add(p.clock.Now(), took)
	}
}

// waitFor calls ask under the lock, and waits, until ask returns no delay.
func (p *pacer) waitFor(ctx context.Context, ask func(now time.Time) delay) error {
	for {
		p.mu.Lock()
		d := ask(p.clock.Now())
		p.mu.Unlock()
		if d.length <= 0 {
			return nil
		}
		if err := Wait(ctx, p.clock, d.length, d.reason); err != nil {
			return err
		}
	}
}

func (p *pacer) readDelay(traffic Traffic, now time.Time) delay {
	if traffic == RESTRead && len(p.reads) == readsPerMinute {
		if left := p.reads[0].Add(time.Minute).Sub(now); left > 0 {
			return delay{left, "staying under 900 reads a minute"}
		}
	}
	left := p.allTime.untilUnder(timePerMinute, now)
	if left > 0 || !traffic.isGraphQL() {
		return delay{left, "staying under 90 s of response time a minute"}
	}
	return delay{p.graphQLTime.untilUnder(graphQLTimePerMinute, now), "staying under 60 s of GraphQL response time a minute"}
}

func (p *pacer) timesOf(traffic Traffic) []*responseTime {
	if traffic.isGraphQL() {
		return []*responseTime{&p.allTime, &p.graphQLTime}
	}
	return []*responseTime{&p.allTime}
}

// responseTime adds up how long the responses of the last minute took.
type responseTime struct {
	responses []timedResponse
	sum       time.Duration
	inFlight  int
}

type timedResponse struct {
	at   time.Time
	took time.Duration
}

func (r *responseTime) add(now time.Time, took time.Duration) {
	r.inFlight--
	if took > 0 {
		r.responses = append(r.responses, timedResponse{now, took})
		r.sum += took
	}
}

// untilUnder returns zero if one more request fits the allowance, and otherwise how long to wait
// before asking again. It expects each request in flight to take the mean time.
func (r *responseTime) untilUnder(allowance time.Duration, now time.Time) time.Duration {
	for len(r.responses) > 0 && now.Sub(r.responses[0].at) >= time.Minute {
		r.sum -= r.responses[0].took
		r.responses = r.responses[1:]
	}
	if len(r.responses) == 0 {
		return 0
	}
	expected := r.sum * time.Duration(r.inFlight+1) / time.Duration(len(r.responses))
	if r.sum+expected <= allowance {
		return 0
	}
	return r.responses[0].at.Add(time.Minute).Sub(now)
}
