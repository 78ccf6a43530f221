package timers

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/tcpcheck/tcpcheck/model"
)

const ms = time.Millisecond

func sampled(p *Parts, s State, rtts ...time.Duration) State {
	for _, rtt := range rtts {
		s = p.Sampled(s, Sample{RTT: rtt, EndsRound: true})
	}
	return s
}

func TestRFC6298(t *testing.T) {
	p := Standard()
	assert.Equal(t, time.Second, p.RTO(State{}), "§2.1")
	assert.Equal(t, 2400*ms, p.RTO(sampled(&p, State{}, 800*ms)), "§2.2")
	s := sampled(&p, State{}, 800*ms, 1600*ms)
	assert.Equal(t, 900*ms+4*500*ms, p.RTO(s), "§2.3")
	assert.Equal(t, time.Second, p.RTO(sampled(&p, State{}, 10*ms)), "§2.4")
	assert.Equal(t, 2*p.RTO(s), p.RTO(p.TimedOut(s, true)), "§5.5")
	assert.Equal(t, p.RTO(s), p.RTO(p.TimedOut(s, false)))
	for range 100 {
		s = p.TimedOut(s, true)
	}
	assert.Equal(t, time.Minute, p.RTO(s), "§2.5")
	assert.Equal(t, 900*ms+4*375*ms, p.RTO(sampled(&p, s, 900*ms)), "a sample ends the backoff")
}

func TestAFallOfTheRTTRaisesOnlyTheStandardRTO(t *testing.T) {
	for estimator, rises := range map[Estimator]bool{RFC6298{}: true, Linux24{}: false} {
		p, s := Standard(), State{}
		p.Estimator, p.Minimum = estimator, 200*ms
		for range 50 {
			s = sampled(&p, s, time.Second)
		}
		assert.Equal(t, rises, p.RTO(sampled(&p, s, 200*ms)) > p.RTO(s), "%T", estimator)
	}
}

func TestAdaptations(t *testing.T) {
	for adaptation, want := range map[Adaptation][2]time.Duration{
		NoAdaptation: {time.Second, time.Second},
		Reseed:       {1200 * ms, 1200 * ms},
		KeepBackoff:  {2 * time.Second, time.Second},
		RaiseMinimum: {2 * time.Second, time.Second},
	} {
		p := Standard()
		p.Adaptation = adaptation
		s := p.Spurious(sampled(&p, p.TimedOut(sampled(&p, State{}, 100*ms), true), 400*ms))
		assert.Equal(t, want, [2]time.Duration{p.RTO(s), p.RTO(p.Necessary(s))}, adaptation)
	}
}

func TestRestartRules(t *testing.T) {
	for rule, changes := range map[Restart]Occasion{
		OnFastRetransmit: {FastRetransmit: true}, OnEarlyDuplicates: {Duplicate: 3, Sent: true},
		OnSilentDuplicates: {Duplicate: 4}, Impatient: {Asked: true, Partial: 2},
	} {
		assert.Equal(t, !changes.Asked, rule.Restarts(changes))
		assert.Equal(t, changes.Asked, (^rule).Restarts(changes))
	}
	assert.False(t, OnSilentDuplicates.Restarts(Occasion{Duplicate: 4, Sent: true}))

	p := Standard()
	p.Restart = RFC7765
	assert.Equal(t, 700*ms, p.Length(State{}, model.RetransmitTimer, Flight{Outstanding: 3, Age: 300 * ms}))
	assert.Equal(t, time.Second, p.Length(State{}, model.RetransmitTimer, Flight{Outstanding: 3, Unsent: 1, Age: 300 * ms}))
}
