package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// DCLOR answers a timeout with one new segment, and resends nothing until it hears of that one. What is still missing
// then is lost (Sarolahti's dissertation §2.3). With no new data to send, recovery is conventional.
type DCLOR struct {
	// probe is where that segment starts.
	probe model.Seq
	// repairing says that the timeout fell in a recovery. A retransmission may then have filled the holes.
	repairing bool
}

func (d DCLOR) Undecided() bool { return d.probe != 0 }

func (DCLOR) Needs() Needs { return needsSACK }

func (d DCLOR) OnCut(c Conn, cause model.Cut) Detector {
	switch {
	case cause != model.Timeout:
		return DCLOR{}
	case d.Undecided():
		return d
	}
	return DCLOR{repairing: c.Phase.Recovering()}
}

func (d DCLOR) OnTimeout(c Conn) (Detector, Conn) {
	probe := c.Unsent
	if c.SendNew(1) == 0 {
		c.Cite("DCLOR: no new data")
		return DCLOR{}, c
	}
	c.Cite("DCLOR: new data in place of the retransmission")
	c.Resume()
	return DCLOR{probe, d.repairing}, c
}

func (d DCLOR) OnAck(c Conn, _ Ack) (Detector, Conn, Decision) {
	switch {
	case !d.Undecided():
		return d, c, Proceed
	case c.Oldest > d.probe && d.repairing:
		c.Cite("DCLOR: the repair is complete")
		return DCLOR{}, c, Proceed
	case c.Oldest > d.probe:
		c.Cite("DCLOR: all before the new segment has arrived")
		return DCLOR{}, c, SpuriousTimeout
	case c.Sacked.Contains(d.probe):
		c.Cite("DCLOR: the new segment arrived before older ones")
		c.Cwnd = 2 // slow start, one round trip after the timeout
		c.MarkLost(model.Span{Start: c.Oldest, End: d.probe})
		return DCLOR{}, c, Handled
	}
	return d, c, Handled // it is for data from before the timeout, and releases nothing
}
