package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Tahoe has no fast recovery: a fast retransmit is followed by slow start, as a timeout is.
type Tahoe struct{}

func (r Tahoe) Start(c Conn, _ Ack) (Recovery, Conn) {
	c.Cite("Tahoe: slow start from the oldest segment")
	c.Cwnd = 1
	c.GoBack()
	return r, c
}

// OnAck ignores further duplicates.
func (r Tahoe) OnAck(c Conn, ack Ack) (Recovery, Conn) {
	if ack.Acked > 0 {
		c.Phase, c.Cwnd = model.Open, c.Cwnd+1
	}
	return r, c
}

func (Tahoe) Needs() Needs { return Needs{Cursor: true} }

// Reno is the fast recovery of RFC 5681 §3.2.
type Reno struct{}

func (Reno) Needs() Needs { return Needs{Cursor: true} }

func (r Reno) Start(c Conn, _ Ack) (Recovery, Conn) {
	c.Cite("RFC 5681 §3.2 step 3")
	c.Resend(c.Oldest)
	c.Cwnd = c.Ssthresh + c.Duplicates // three, unless the threshold is another
	return r, c
}

func (r Reno) OnAck(c Conn, ack Ack) (Recovery, Conn) {
	switch {
	case ack.Duplicate:
		c.Cite("RFC 5681 §3.2 step 4")
		c.Cwnd++
	case ack.Acked > 0:
		c.Cite("RFC 5681 §3.2 step 6")
		c.Phase, c.Cwnd = model.Open, c.Ssthresh
	}
	return r, c
}

// NewReno is Reno that stays in recovery until all that was outstanding is acknowledged (RFC 6582 §3.2).
type NewReno struct{}

func (NewReno) Needs() Needs { return Needs{Cursor: true} }

func (r NewReno) Start(c Conn, ack Ack) (Recovery, Conn) {
	_, c = Reno{}.Start(c, ack)
	return r, c
}

func (r NewReno) OnAck(c Conn, ack Ack) (Recovery, Conn) {
	switch {
	case ack.Acked == 0:
		_, c = Reno{}.OnAck(c, ack)
	case c.Recovered():
		c.Cite("RFC 6582 §3.2 step 3, full ACK")
		c.Phase, c.Cwnd = model.Open, min(c.Ssthresh, max(c.Flight(), 1)+1)
	default:
		c.Cite("RFC 6582 §3.2 step 3, partial ACK")
		c.Resend(c.Oldest)
		c.Cwnd = max(c.Cwnd-c.Segments(ack.Acked), 0) + 1
	}
	return r, c
}
