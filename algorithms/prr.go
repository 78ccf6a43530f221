package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// PRR is Proportional Rate Reduction (RFC 9937): it spreads the cut over a round trip, by sending in proportion to
// what the ACKs show to have arrived.
type PRR struct {
	// delivered, out and recoverFS are prr_delivered, prr_out and RecoverFS.
	delivered, out, recoverFS int
	// arrived is what arrivedUpTo was at the previous ACK.
	arrived model.Seq
}

func (PRR) Needs() Needs { return Needs{Scoreboard: true, Gradual: true} }

// arrivedUpTo is where SND.UNA would be if all that is known to have arrived were in order. Its change is
// DeliveredData, with blocks or without.
func (c Conn) arrivedUpTo() model.Seq { return c.Oldest + model.Seq(c.Sacked.Len()+c.Counted) }

// Start is §6.1. If a timer starts the recovery, nothing was delivered, and only the forced retransmission goes out.
func (PRR) Start(c Conn, ack Ack) (Recovery, Conn) {
	c.Cite("RFC 9937 §6.1")
	delivered, newlySacked := ack.Delivered.Len(), ack.Delivered.From(c.Oldest).Len()
	if delivered == 0 && ack.Counts { // a duplicate ACK without blocks
		delivered, newlySacked = c.Unit, c.Unit
	}
	r := PRR{arrived: c.arrivedUpTo()}
	r.recoverFS = max(int(c.Unsent-r.arrived)+newlySacked+ack.Acked, 1)
	return r.release(c, ack, delivered)
}

func (r PRR) OnAck(c Conn, ack Ack) (Recovery, Conn) {
	if c.Recovered() {
		c.Cite("RFC 9937 §6.4")
		c.Phase, c.Cwnd = model.Open, c.Ssthresh
		return PRR{}, c
	}
	delivered := int(c.arrivedUpTo() - r.arrived)
	r.arrived = c.arrivedUpTo()
	if ack.Duplicate && c.Counted > 0 { // §6.2: without blocks, duplicates count for no more than RecoverFS
		delivered = min(delivered, r.recoverFS-r.delivered)
	}
	if delivered <= 0 {
		return r, c
	}
	return r.release(c, ack, delivered)
}

// release is §6.2: it sets cwnd so that the ledger sends SndCnt.
func (r PRR) release(c Conn, ack Ack, delivered int) (Recovery, Conn) {
	r.delivered += delivered
	inFlight, ssthresh := c.Pipe(), c.Ssthresh*c.Unit
	var count int
	switch safeAck := ack.Acked > 0 && c.step.out.Lost == 0; {
	case inFlight > ssthresh:
		c.Cite("RFC 9937 §6.2, proportional")
		count = max((r.delivered*ssthresh+r.recoverFS-1)/r.recoverFS-r.out, 0)
	case safeAck:
		c.Cite("RFC 9937 §6.2, slow start bound")
		count = min(ssthresh-inFlight, max(r.delivered-r.out, delivered)+c.Unit)
	default:
		c.Cite("RFC 9937 §6.2, conservative bound")
		count = min(ssthresh-inFlight, max(r.delivered-r.out, delivered))
	}
	if r.out == 0 && count < c.Unit {
		count = c.Unit // the fast retransmit is forced
	}
	c.Cwnd = max(c.Segments(inFlight+count), 1)
	return r, c
}

// OnSent is §6.3.
func (r PRR) OnSent(c Conn) Recovery {
	if c.Phase != model.FastRecovery && c.Phase != model.Reducing {
		return PRR{}
	}
	for packet := range c.Sent() {
		r.out += packet.Len()
	}
	return r
}

func (PRR) OnTimeout(c Conn) (Recovery, Conn) { return PRR{}, c }
