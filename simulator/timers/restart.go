package timers

import "time"

// Restart is a set of rules for restarting the retransmission timer, on top of what the sender asks for. Most are from
// Gurtov, "Making TCP Robust Against Delay Spikes", §4.1.
type Restart uint8

const (
	// OnFastRetransmit gives the fast retransmission a whole RTO.
	OnFastRetransmit Restart = 1 << iota
	// OnEarlyDuplicates restarts on the first three duplicate ACKs (Gurtov's thesis §5.3).
	OnEarlyDuplicates
	// OnSilentDuplicates restarts on later ones, if they release nothing.
	OnSilentDuplicates
	// Impatient restarts on the first partial ACK of a fast recovery only (RFC 6582 §4).
	Impatient
	// RFC7765 counts the time from when the oldest segment was sent, if few are left.
	RFC7765
)

const (
	dupThresh = 3
	rrThresh  = 4 // RFC 7765 §4
)

// Occasion describes a step that leaves the retransmission timer running.
type Occasion struct {
	// Asked says that the sender restarts the timer itself.
	Asked, FastRetransmit, Sent bool
	// Duplicate and Partial say that the event is the nth such ACK in a row, or in this fast recovery. Zero is none.
	Duplicate, Partial int
}

// Restarts reports whether the timer starts afresh.
func (r Restart) Restarts(o Occasion) bool {
	switch {
	case r&Impatient != 0 && o.Partial > 1:
		return false
	case o.Asked, r&OnFastRetransmit != 0 && o.FastRetransmit:
		return true
	case o.Duplicate > dupThresh:
		return r&OnSilentDuplicates != 0 && !o.Sent
	}
	return r&OnEarlyDuplicates != 0 && o.Duplicate > 0
}

func (r Restart) shorten(rto time.Duration, f Flight) time.Duration {
	if r&RFC7765 != 0 && f.Outstanding+f.Unsent < rrThresh && f.Age < rto {
		return rto - f.Age
	}
	return rto
}
