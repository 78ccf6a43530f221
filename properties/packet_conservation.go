package properties

import "github.com/tcpcheck/tcpcheck/model"

// PacketConservation asks that recovery puts a packet on the path only for one that has left it.
func PacketConservation() model.Property {
	return model.Property{
		Name:      "packet-conservation",
		Summary:   "recovery puts no more packets on the path than were there before it",
		Situation: "the sender transmitted during recovery",
		Ignores:   model.AllTruth &^ model.TruthLoad,
		Watch:     model.Watching(conservation{}),
	}
}

type conservation struct {
	episode episode
	allowed int
}

func (m conservation) Observe(s *model.Step) (conservation, model.Finding) {
	if m.episode.endsAt(s) {
		m = conservation{}
	}
	if s.Cut != model.NoCut {
		if !m.episode.running() {
			m.allowed = max(s.LoadBefore, s.Before.Cwnd) + 1
		}
		if s.Cut == model.Timeout {
			m.allowed++
		}
		m.episode = episodeFrom(s)
	}
	exercised := m.episode.running() && len(s.Sent) > 0
	if exercised && s.LoadAfter > m.allowed {
		return m, model.Violated("The sender has %d packets on the path during recovery, %d more than the %d allowed: "+
			"the load or cwnd before the first cut, plus 1, plus 1 for each timeout.",
			s.LoadAfter, s.LoadAfter-m.allowed, m.allowed)
	}
	return m, model.Finding{Exercised: exercised}
}
