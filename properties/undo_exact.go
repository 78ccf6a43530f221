package properties

import "github.com/tcpcheck/tcpcheck/model"

// UndoExact asks that an undo gives back all that the cut took, and no more.
func UndoExact() model.Property {
	return model.Property{
		Name:      "undo-exact",
		Summary:   "an undo restores ssthresh, and leaves neither window above where it was",
		Situation: undoSituation,
		Ignores:   model.AllTruth,
		Watch:     model.Watching(undoExact{}),
	}
}

type undoExact struct {
	cuts    cutCounter
	episode episode
	// floor is ssthresh before the latest cut.
	floor int
	// ceiling dates from the episode's first cut that only needless retransmissions have followed. Zero is none.
	ceiling int
}

func (m undoExact) Observe(s *model.Step) (undoExact, model.Finding) {
	var finding model.Finding
	if s.IsUndo() {
		finding = m.judge(s)
	}
	undone := m.ceiling
	if m.episode.endsAt(s) {
		m.episode, m.ceiling = episode{}, 0
	}
	var newCut bool
	if m.cuts, newCut = m.cuts.observe(s); newCut {
		m.floor = s.Before.Ssthresh
		if s.IsUndo() { // the step's own undo came first, so its windows before are not those that were cut
			m.ceiling = undone
		} else if m.ceiling == 0 {
			m.ceiling = ceilingBefore(s)
		}
	}
	if s.Cut != model.NoCut {
		m.episode = episodeFrom(s)
	}
	if sendsAny(s, neededRetransmission) {
		m.ceiling = 0
	}
	return m, finding
}

func ceilingBefore(cut *model.Step) int {
	if cut.Before.Phase == model.FastRecovery {
		return cut.Before.Ssthresh // cwnd is inflated there
	}
	return max(cut.Before.Ssthresh, cut.Before.Cwnd, cut.Segments(cut.Outstanding.Len()))
}

func (m undoExact) judge(s *model.Step) model.Finding {
	before, after := s.Before, s.After
	switch {
	case after.Ssthresh < m.floor && s.Cut == model.NoCut: // a step may undo one cut and make another
		return model.Violated("The undo leaves ssthresh at %d, %d below the %d that it had before the cut.",
			after.Ssthresh, m.floor-after.Ssthresh, m.floor)
	case m.ceiling == 0:
	case after.Ssthresh > m.ceiling && after.Ssthresh != before.Ssthresh:
		return model.Violated("The undo raises ssthresh to %d, %d above the %d that the sender had reached before the cut.",
			after.Ssthresh, after.Ssthresh-m.ceiling, m.ceiling)
	case after.Cwnd-1 > m.ceiling:
		return model.Violated("The undo raises cwnd to %d, %d above the %d that the sender had reached before the cut.",
			after.Cwnd, after.Cwnd-m.ceiling, m.ceiling)
	}
	return model.Finding{Exercised: true}
}
