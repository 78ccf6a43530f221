package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Reno is the fast recovery of RFC 5681 §3.2.
type Reno struct{}

func (r Reno) Start(c Conn) (Recovery, Conn) {
	c.Cite("RFC 5681 §3.2 step 3")
	c.Send(c.Oldest)
	c.Cwnd = c.Ssthresh + dupThresh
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

func (r NewReno) Start(c Conn) (Recovery, Conn) {
	_, c = Reno{}.Start(c)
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
		c.Send(c.Oldest)
		c.Cwnd = max(c.Cwnd-ack.Acked, 0) + 1
	}
	return r, c
}
