package properties

import "github.com/tcpcheck/tcpcheck/model"

// episode runs from a cut until all that was outstanding at its latest cut is acknowledged, or until a declaration.
type episode struct{ end model.Seq }

func (e episode) running() bool { return e.end != 0 }

// endsAt reports whether the step's event ends the episode. The step's packets are then outside it.
func (e episode) endsAt(s *model.Step) bool {
	return e.running() && (s.Oldest >= e.end || s.Spurious != model.NoCut)
}

func episodeFrom(cut *model.Step) episode { return episode{cut.Outstanding.End} }

// cutCounter counts timeouts with no advancing ACK between them as one cut.
type cutCounter struct{ timedOut bool }

// observe reports whether the step makes a new cut.
func (c cutCounter) observe(s *model.Step) (cutCounter, bool) {
	repeated := c.timedOut && s.Cut == model.Timeout
	c.timedOut = s.Cut == model.Timeout || c.timedOut && !s.Advanced()
	return c, s.Cut != model.NoCut && !repeated
}

// sinceCut remembers whether a packet of some kind has been sent since the latest cut.
type sinceCut struct {
	cuts cutCounter
	seen bool
}

func (m sinceCut) observe(s *model.Step, ofKind func(*model.Transmission) bool) sinceCut {
	var cut bool
	m.cuts, cut = m.cuts.observe(s)
	m.seen = m.seen && !cut || sendsAny(s, ofKind)
	return m
}

func sendsAny(s *model.Step, ofKind func(*model.Transmission) bool) bool {
	for i := range s.Sent {
		if ofKind(&s.Sent[i]) {
			return true
		}
	}
	return false
}

func neededRetransmission(t *model.Transmission) bool { return t.Retransmission && !t.Needless }
