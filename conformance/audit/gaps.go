package audit

import (
	"slices"
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

const (
	maxGaps = 1024
	// leastRTO is the shortest wait that is taken for a timer's where the round trip is not known.
	leastRTO = 200 * time.Millisecond
	// countingIDs is how many IP IDs in a row must rise by little for their order to count.
	countingIDs, maxIDStep = 2, 2048
)

// mark is what tells the order in which packets left the sender.
type mark struct {
	stamp   uint32
	id      uint16
	stamped bool
}

func markOf(p packet) mark { return mark{p.Stamp, p.ID, p.Stamped} }

// gap is data that was sent, but has not passed the capture point.
type gap struct {
	model.Span
	at time.Duration
	// next marks the packet that showed the gap, unless an ACK did.
	next                        mark
	acknowledged, beforeCapture bool
}

type gaps struct {
	open      []gap
	lastID    uint16
	risingIDs int
}

func (g *gaps) add(missed gap) {
	if len(g.open) >= maxGaps {
		g.open = g.open[1:]
	}
	g.open = append(g.open, missed)
}

// fill takes data out of the first gap that it overlaps, and returns that.
func (g *gaps) fill(data model.Span) (gap, bool) {
	i := slices.IndexFunc(g.open, func(m gap) bool { return overlap(m.Span, data) })
	if i < 0 {
		return gap{}, false
	}
	missed := g.open[i]
	below, above := missed, missed
	below.End, above.Start = data.Start, data.End
	rest := slices.DeleteFunc([]gap{below, above}, func(m gap) bool { return m.Len() == 0 })
	g.open = slices.Replace(g.open, i, i+1, rest...)
	return missed, true
}

func overlap(a, b model.Span) bool { return a.Start < b.End && b.Start < a.End }

func covers(outer, inner model.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

func (g *gaps) noteID(id uint16) {
	if step := int16(id - g.lastID); step == 0 || step < -maxIDStep || step > maxIDStep {
		g.risingIDs = 0
	} else if step > 0 {
		g.risingIDs++
	}
	g.lastID = id
}

// order is negative if a left the sender before b, positive if after, and zero if the marks do not tell.
func (g *gaps) order(a, b mark) int {
	if a.stamped && b.stamped && a.stamp != b.stamp {
		return int(int32(a.stamp - b.stamp))
	}
	if step := int(int16(a.id - b.id)); g.risingIDs >= countingIDs && b.id != 0 && max(step, -step) <= maxIDStep {
		return step
	}
	return 0
}

// isResentInto tells a retransmission of data lost before the capture point from an original that was overtaken.
func (f *flow) isResentInto(missed gap, p packet) bool {
	if order := f.gaps.order(markOf(p), missed.next); order != 0 {
		return order > 0
	}
	wait := p.at - missed.at
	switch {
	case missed.acknowledged: // a mirror port can show an ACK just before its data
		return wait >= leastRTO
	case f.syn.answered && f.peer.syn.answered:
		return wait >= max(f.syn.turnaround+f.peer.syn.turnaround, 0)*3/4
	}
	run := f.runAt(missed.Start)
	return wait >= leastRTO || run != nil && run.count >= dupThreshold
}

// isLateOriginal recognises an original that its own retransmission overtook, which was therefore needless.
func (f *flow) isLateOriginal(p packet, data model.Span) bool {
	for _, r := range f.watched {
		if r.fillsGap && r.Span == data && f.gaps.order(markOf(p), r.mark) < 0 {
			r.proveNeedless(byLateOriginal, p.Frame)
			f.tally.distrust(f.high)
			return true
		}
	}
	return false
}
