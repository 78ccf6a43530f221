package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// These are basic F-RTO with another choice for step 2b when there is no new data (RFC 5682 appendix A; Sarolahti's
// dissertation §5.5.2). Three more choices have no part. Reserving room in the receiver's window and sending beyond it
// are for a window that the first ACK does not open, and here it never shrinks. The third is an empty segment, which
// the path does not carry.

// FRTOTail resends the last outstanding segment in place of new data.
type FRTOTail struct{ frto FRTO }

func (f FRTOTail) Undecided() bool { return f.frto.Undecided() }
func (f FRTOTail) Needs() Needs    { return f.frto.Needs() }

func (f FRTOTail) OnCut(c Conn, cause model.Cut) Detector { return FRTOTail{f.frto.onCut(c, cause)} }

func (f FRTOTail) OnAck(c Conn, ack Ack) (_ Detector, _ Conn, decision Decision) {
	// If the tail is also the oldest segment, no original is left for step 3 to hear of.
	if f.frto.lacksNewData(c, ack) && c.tail().Start > c.Oldest {
		c.Cite("RFC 5682 appendix A, resend the tail")
		c.Resume()
		c.Send(c.tail())
		return FRTOTail{FRTO{secondAck}}, c, c.afterProbing()
	}
	f.frto, c, decision = f.frto.onAck(c, ack)
	return f, c, decision
}

// tail is the last segment that is neither acknowledged nor SACKed.
func (c Conn) tail() model.Span {
	hole := c.Holes(c.Unsent).Highest()
	return model.Span{Start: max(hole.Start, hole.End-model.Seq(c.Unit)), End: hole.End}
}

// FRTOTimestamps lets Eifel decide in that case.
type FRTOTimestamps struct {
	frto  FRTO
	eifel Eifel
}

func (f FRTOTimestamps) Undecided() bool { return f.frto.Undecided() }

func (FRTOTimestamps) Needs() Needs {
	return Needs{Options: model.Options{Timestamps: true, UndoesOn: model.AdvancingAcks}}
}

func (f FRTOTimestamps) OnCut(c Conn, cause model.Cut) Detector {
	return FRTOTimestamps{f.frto.onCut(c, cause), f.eifel.onCut(c, cause)}
}

func (f FRTOTimestamps) OnAck(c Conn, ack Ack) (_ Detector, _ Conn, decision Decision) {
	if f.frto.lacksNewData(c, ack) {
		c.Cite("RFC 5682 appendix A, use timestamps")
		f.eifel, c, decision = f.eifel.onAck(c, ack)
		return FRTOTimestamps{eifel: f.eifel}, c, decision
	}
	f.eifel, _, _ = f.eifel.onAck(c, ack)
	f.frto, c, decision = f.frto.onAck(c, ack)
	return f, c, decision
}
