package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// HalfCwnd is the arithmetic of Linux 2.4: a cut halves cwnd and not FlightSize, and cwnd rests in the state Disorder
// (Sarolahti's dissertation §3.2).
type HalfCwnd struct{}

func (cc HalfCwnd) Grow(c Conn, _ Ack) (CongestionControl, Conn) {
	if c.Phase != model.Open || c.Sacked.Empty() {
		c.GrowBy(1, 1)
	}
	return cc, c
}

func (cc HalfCwnd) Cut(c Conn, _ model.Cut) (CongestionControl, int) { return cc, max(c.Cwnd/2, 2) }
