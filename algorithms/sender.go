package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// dupThresh is the number of duplicate ACKs that stands for a loss (RFC 5681 §3.2).
const dupThresh = 3

// sender calls its parts in turn.
type sender struct {
	Parts
	conn       Conn
	duplicates int
}

// New makes a sender of these parts.
func (p Parts) New(opening model.Opening) model.Sender {
	return sender{Parts: p, conn: Conn{
		Window: opening.Window, Cwnd: opening.Cwnd, Ssthresh: opening.Ssthresh,
		Oldest: model.First, Next: model.First, Unsent: model.First, Written: model.First,
	}}
}

func (s sender) Status() model.Status {
	return model.Status{Cwnd: s.conn.Cwnd, Ssthresh: s.conn.Ssthresh, Phase: s.conn.Phase}
}

func (s sender) Step(event model.Event) (model.Sender, model.Output) {
	c := &s.conn
	c.stamp = event.Stamp
	oldest, wasIdle := c.Oldest, c.Flight() == 0
	switch event.Kind {
	case model.Write:
		c.Written = event.Written
	case model.AckArrival:
		s.onAck(c.absorb(event.Ack))
	case model.Expiry:
		s.onTimeout()
	}
	c.sendAllowed()
	if !s.Detector.Undecided() {
		s.Response = s.Response.Forget()
	}

	if c.Flight() == 0 {
		c.out.Stop = model.RetransmitTimer // RFC 6298 §5.2
	} else if wasIdle || c.Oldest > oldest || event.Kind == model.Expiry {
		c.out.Start = model.RetransmitTimer // §5.1, §5.3, §5.6
	}
	out := c.out
	c.stamp, c.out = 0, model.Output{}
	return s, out
}

func (s *sender) onTimeout() {
	c := &s.conn
	s.cut(model.Timeout)
	c.Cite("RFC 5681 §3.1 timeout")
	c.Phase, c.TimedOut, c.Cwnd, c.Next = model.TimeoutRecovery, true, 1, c.Oldest
}

func (s *sender) cut(cause model.Cut) {
	s.Detector = s.Detector.OnCut(s.conn, cause)
	s.Response = s.Response.OnCut(s.conn, cause)
	s.conn.cut(cause)
	s.duplicates = 0
}

func (s *sender) onAck(ack Ack) {
	c := &s.conn
	if ack.Acked > 0 {
		s.duplicates = 0
	}
	if c.Phase == model.TimeoutRecovery && c.Recovered() {
		c.Phase = model.Open
	}
	var decision Decision
	s.Detector, *c, decision = s.Detector.OnAck(*c, ack)
	switch {
	case decision == Handled:
	case decision == SpuriousTimeout:
		c.Phase, c.Next, c.Recover, c.out.Spurious = model.Open, c.Unsent, 0, model.Timeout
		*c = s.Response.OnSpurious(*c, ack)
	case c.Phase == model.FastRecovery:
		s.Recovery, *c = s.Recovery.OnAck(*c, ack)
	case ack.Acked > 0:
		s.Growth, *c = s.Growth.Grow(*c, ack)
	case ack.Duplicate && s.Guard.Admits(*c):
		if s.duplicates++; s.duplicates == dupThresh {
			s.cut(model.FastRetransmit)
			c.Phase = model.FastRecovery
			s.Recovery, *c = s.Recovery.Start(*c)
		}
	}
}
