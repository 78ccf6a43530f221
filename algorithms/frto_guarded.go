package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// FRTOGuarded is [FRTO] with one repair. RFC 5682 leaves the new data of step 2b outside recover, so the duplicate ACKs
// that step 3a's needless retransmissions draw get past the guard, and start a fast retransmit.
type FRTOGuarded struct{ frto FRTO }

func (f FRTOGuarded) Undecided() bool { return f.frto.Undecided() }

func (f FRTOGuarded) Needs() Needs { return f.frto.Needs() }

func (f FRTOGuarded) OnCut(c Conn, cause model.Cut) Detector {
	return FRTOGuarded{f.frto.onCut(c, cause)}
}

func (f FRTOGuarded) OnAck(c Conn, ack Ack) (_ Detector, _ Conn, decision Decision) {
	fallsBack := f.frto.awaiting == secondAck && ack.Duplicate
	if f.frto, c, decision = f.frto.onAck(c, ack); fallsBack {
		c.Cite("recover covers the new data of step 2b")
		c.Recover = c.Unsent
	}
	return f, c, decision
}
