package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Eifel2000 is the Eifel detection of Ludwig and Katz: a timeout was spurious if the first ACK to advance echoes a
// timestamp from before its retransmission.
type Eifel2000 struct{ retransmitted model.Stamp }

func (e Eifel2000) Undecided() bool { return e.retransmitted != 0 }

func (Eifel2000) Needs() Needs {
	return Needs{Options: model.Options{Timestamps: true, UndoesOn: model.EchoedTimestamp}}
}

// OnCut is RFC 3522 §3.2 step 2, which runs only at the start of a recovery.
func (e Eifel2000) OnCut(c Conn, cause model.Cut) Detector { return e.onCut(c, cause) }

func (e Eifel2000) onCut(c Conn, cause model.Cut) Eifel2000 {
	if cause == model.Timeout && !c.Phase.Recovering() {
		e.retransmitted = c.Stamp()
	}
	return e
}

func (e Eifel2000) OnAck(c Conn, ack Ack) (Detector, Conn, Decision) { return e.onAck(c, ack) }

func (e Eifel2000) onAck(c Conn, ack Ack) (Eifel2000, Conn, Decision) {
	if !e.Undecided() || ack.Acked == 0 {
		return e, c, Proceed // step 3
	}
	c.Cite("RFC 3522 §3.2 step 4")
	if ack.Echo < e.retransmitted {
		return Eifel2000{}, c, SpuriousTimeout
	}
	return Eifel2000{}, c, Proceed
}

// Eifel is RFC 3522, whose step 5 does not trust an ACK that covers everything: all earlier ACKs may have been lost.
type Eifel struct{ original Eifel2000 }

func (e Eifel) Undecided() bool { return e.original.Undecided() }

func (e Eifel) Needs() Needs { return e.original.Needs() }

func (e Eifel) OnCut(c Conn, cause model.Cut) Detector { return Eifel{e.original.onCut(c, cause)} }

func (e Eifel) OnAck(c Conn, ack Ack) (_ Detector, _ Conn, decision Decision) {
	if e.original, c, decision = e.original.onAck(c, ack); decision == SpuriousTimeout {
		c.Cite("RFC 3522 §3.2 step 5")
		if c.Flight() == 0 {
			decision = Proceed
		}
	}
	return e, c, decision
}
