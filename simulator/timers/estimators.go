package timers

import "time"

// Estimate is what the samples so far say of the round-trip time. It is zero before the first.
type Estimate struct {
	Smoothed, Variation, Least time.Duration
	// deviation is Linux's MDEV, and peak its highest value in this round.
	deviation, peak time.Duration
}

// Sample is one measured round trip.
type Sample struct {
	RTT time.Duration
	// EndsRound says that all data which was outstanding at the last such sample is acknowledged.
	EndsRound bool
}

// Estimator turns samples into a timeout.
type Estimator interface {
	// Update takes in a sample other than the first.
	Update(Estimate, Sample) Estimate
	// Timeout is the RTO before backoff, for a lower limit and a clock's tick.
	Timeout(e Estimate, minimum, tick time.Duration) time.Duration
}

// seeded is RFC 6298 §2.2.
func seeded(rtt time.Duration) Estimate {
	return Estimate{Smoothed: rtt, Variation: rtt / 2, deviation: rtt / 2, peak: rtt / 2}
}

// RFC6298 is the standard estimator.
type RFC6298 struct{}

// Update is §2.3.
func (RFC6298) Update(e Estimate, s Sample) Estimate {
	e.Variation += ((e.Smoothed - s.RTT).Abs() - e.Variation) / 4
	e.Smoothed += (s.RTT - e.Smoothed) / 8
	return e
}

// Timeout is §2.3 and §2.4.
func (RFC6298) Timeout(e Estimate, minimum, tick time.Duration) time.Duration {
	return max(e.Smoothed+max(4*e.Variation, tick), minimum)
}

// Linux24 does not take a fall of the RTT for variation, and lets the variation shrink only once in a round
// (Sarolahti's dissertation §3.3.1).
type Linux24 struct{}

func (Linux24) Update(e Estimate, s Sample) Estimate {
	miss, gain := (e.Smoothed - s.RTT).Abs(), time.Duration(4)
	if s.RTT < e.Smoothed && miss > e.deviation {
		gain = 32
	}
	e.deviation += (miss - e.deviation) / gain
	e.Smoothed += (s.RTT - e.Smoothed) / 8
	e.peak = max(e.peak, e.deviation)
	e.Variation = max(e.Variation, e.peak)
	if s.EndsRound {
		e.Variation, e.peak = e.peak, 0
	}
	return e
}

// Timeout puts the lower limit on the variation's term, not on the sum (Paaby, chapter 5).
func (Linux24) Timeout(e Estimate, minimum, _ time.Duration) time.Duration {
	return e.Smoothed + max(4*e.Variation, minimum)
}
