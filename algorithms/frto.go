package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// NoDetector takes every cut for real.
type NoDetector struct{}

func (d NoDetector) OnCut(Conn, model.Cut) Detector                 { return d }
func (d NoDetector) OnAck(c Conn, _ Ack) (Detector, Conn, Decision) { return d, c, Proceed }
func (NoDetector) Undecided() bool                                  { return false }

// FRTO is the basic F-RTO of RFC 5682 §2.1. After a timeout it sends new data in place of more retransmissions, and
// sees whether the ACKs go on advancing.
type FRTO struct{ awaiting frtoStep }

type frtoStep uint8

const (
	nothing frtoStep = iota
	firstAck
	secondAck
)

func (f FRTO) Undecided() bool { return f.awaiting != nothing }

func (FRTO) Needs() Needs { return Needs{Options: model.Options{UndoesOn: model.AdvancingAcks}} }

// OnCut is step 1. Once ACKs of a timeout's recovery have come in, they could be for any retransmission.
func (f FRTO) OnCut(c Conn, cause model.Cut) Detector {
	if cause == model.Timeout && (c.Phase != model.TimeoutRecovery || f.awaiting == firstAck) {
		return FRTO{firstAck}
	}
	return FRTO{}
}

func (f FRTO) OnAck(c Conn, ack Ack) (Detector, Conn, Decision) {
	if f.awaiting == firstAck && ack.Acked > 0 && c.Recovered() {
		c.Cite("RFC 5682 §2.1 step 2a")
		return FRTO{}, c, Proceed // the retransmission may have filled the only hole
	}
	return f.onAck(c, ack)
}

func (f FRTO) onAck(c Conn, ack Ack) (FRTO, Conn, Decision) {
	switch {
	case f.awaiting == nothing || ack.Acked == 0 && !ack.Duplicate:
		return f, c, Proceed
	case f.awaiting == firstAck:
		return f.onFirstAck(c, ack)
	}
	return f.onSecondAck(c, ack)
}

// onFirstAck is step 2.
func (FRTO) onFirstAck(c Conn, ack Ack) (FRTO, Conn, Decision) {
	switch {
	case ack.Duplicate:
		c.Cite("RFC 5682 §2.1 step 2a")
		return FRTO{}, c, Proceed
	case !c.HasNewData():
		c.Cite("RFC 5682 §2.1 step 2b, no new data")
		return FRTO{}, c, Proceed
	}
	c.Cite("RFC 5682 §2.1 step 2b")
	c.Resume()
	c.SendNew(2)
	return FRTO{secondAck}, c, Proceed
}

// onSecondAck is step 3.
func (FRTO) onSecondAck(c Conn, ack Ack) (FRTO, Conn, Decision) {
	if ack.Duplicate { // the new data arrived first, so something is missing
		c.Cite("RFC 5682 §2.1 step 3a")
		c.Cwnd = 3
		c.GoBack()
		return FRTO{}, c, Handled
	}
	c.Cite("RFC 5682 §2.1 step 3b") // it covers data that was sent only once
	return FRTO{}, c, SpuriousTimeout
}

// FRTO2003 is F-RTO as first published. Every timeout starts it, and it goes on to step 3 even if the first ACK covers
// all that was outstanding.
type FRTO2003 struct{ frto FRTO }

func (f FRTO2003) Undecided() bool { return f.frto.Undecided() }

func (f FRTO2003) Needs() Needs { return f.frto.Needs() }

func (FRTO2003) OnCut(_ Conn, cause model.Cut) Detector {
	if cause == model.Timeout {
		return FRTO2003{FRTO{firstAck}}
	}
	return FRTO2003{}
}

func (f FRTO2003) OnAck(c Conn, ack Ack) (_ Detector, _ Conn, decision Decision) {
	f.frto, c, decision = f.frto.onAck(c, ack)
	return f, c, decision
}
