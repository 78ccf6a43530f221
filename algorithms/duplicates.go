package algorithms

// Ignore is the rule that does nothing.
type Ignore struct{}

func (r Ignore) OnAck(c Conn, _ Ack) (AckRule, Conn) { return r, c }

// LimitedTransmit sends one new segment on each of the first two duplicate ACKs (RFC 3042 §2).
type LimitedTransmit struct{}

func (LimitedTransmit) Needs() Needs { return Needs{Cursor: true} }

func (r LimitedTransmit) OnAck(c Conn, ack Ack) (AckRule, Conn) {
	if ack.Duplicate && !ack.Guarded && c.Duplicates < DupThresh && c.Flight() < c.Cwnd+2 && c.SendNew(1) > 0 {
		c.Cite("RFC 3042 §2")
	}
	return r, c
}

// The rules below are for duplicate ACKs while the guard forbids a fast retransmit (Gurtov, "Making TCP Robust Against
// Delay Spikes", §4.3). Ignore is the first of his five. All keep silent until an ACK has advanced after the timeout
// (§4.4).

func blockedDuplicate(c Conn, ack Ack) bool { return ack.Duplicate && ack.Guarded && !c.TimedOut }

// Inflate opens cwnd by one segment for each, and takes that back at the next advancing ACK.
type Inflate struct{ by int }

func (Inflate) Needs() Needs { return Needs{Cursor: true} }

func (r Inflate) OnAck(c Conn, ack Ack) (AckRule, Conn) {
	switch {
	case ack.Acked > 0:
		c.Cwnd = max(c.Cwnd-r.by, 1)
		return Inflate{}, c
	case blockedDuplicate(c, ack) && c.Cwnd < c.Window:
		c.Cwnd++
		r.by++
	}
	return r, c
}

func (Inflate) OnTimeout(c Conn) (AckRule, Conn) { return Inflate{}, c }

// InflateForGood never takes it back.
type InflateForGood struct{}

func (InflateForGood) Needs() Needs { return Needs{Cursor: true} }

func (r InflateForGood) OnAck(c Conn, ack Ack) (AckRule, Conn) {
	if blockedDuplicate(c, ack) && c.Cwnd < c.Window {
		c.Cwnd++
	}
	return r, c
}

// EveryOther sends one new segment for two duplicates.
type EveryOther struct{ odd bool }

func (EveryOther) Needs() Needs { return Needs{Cursor: true} }

func (r EveryOther) OnAck(c Conn, ack Ack) (AckRule, Conn) {
	if blockedDuplicate(c, ack) && r.odd {
		c.SendNew(1)
	}
	return EveryOther{blockedDuplicate(c, ack) && !r.odd}, c
}

// OnlyAtRecover sends a new segment for each duplicate of the ACK that covers exactly recover.
type OnlyAtRecover struct{}

func (OnlyAtRecover) Needs() Needs { return Needs{Cursor: true} }

func (r OnlyAtRecover) OnAck(c Conn, ack Ack) (AckRule, Conn) {
	if blockedDuplicate(c, ack) && c.Oldest == c.Recover {
		c.SendNew(1)
	}
	return r, c
}
