package properties

import "github.com/tcpcheck/tcpcheck/model"

// NoGoBackN asks that a timer which went off with nothing missing costs no more than its own retransmission.
func NoGoBackN() model.Property {
	return model.Property{
		Name:      "no-go-back-n",
		Summary:   "after a timer expired with nothing missing, no ACK has that data resent",
		Situation: "a timer expired with nothing missing",
		Ignores:   model.AllTruth &^ model.TruthOnceHeld,
		Watch:     model.Watching(goBackN{}),
	}
}

type goBackN struct {
	// liveEnd is the end of the data that was all live when a timer expired.
	liveEnd model.Seq
}

func (m goBackN) Observe(s *model.Step) (goBackN, model.Finding) {
	if m.liveEnd <= s.Oldest {
		m.liveEnd = 0
	}
	if s.Event.Timer&(model.RetransmitTimer|model.ProbeTimer) != 0 && s.Missing >= s.Outstanding.End {
		m.liveEnd = s.Outstanding.End
		return m, model.Finding{Exercised: true}
	}
	if s.Event.Kind != model.AckArrival {
		return m, model.Finding{}
	}
	for _, sent := range s.Sent {
		if sent.Needless && sent.Start < m.liveEnd && !sent.OnceHeld {
			return m, model.Violated("The sender goes back N: an ACK makes it resend segment %v, although nothing up to "+
				"segment %v was missing when the timer expired.", sent.Span, m.liveEnd-1)
		}
	}
	return m, model.Finding{}
}
