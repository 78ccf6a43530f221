package algorithms

import (
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// linuxLoss decides what is lost.
type linuxLoss interface {
	OnAck(Conn, linuxAck) linuxLoss
	// Detect marks the scoreboard, after OnAck or when the reorder timer expires.
	Detect(Conn) (linuxLoss, Conn)
	OnTimeout(Conn) linuxLoss
	OnReordering() linuxLoss
	OnUndo() linuxLoss
	// OnSent ends every step.
	OnSent(Conn) linuxLoss
}

// oldestLost is NewReno's rule (RFC 6582 §3.2), with the estimate of reordering for a threshold.
type oldestLost struct{}

func (d oldestLost) OnAck(Conn, linuxAck) linuxLoss { return d }
func (d oldestLost) OnTimeout(Conn) linuxLoss       { return d }
func (d oldestLost) OnReordering() linuxLoss        { return d }
func (d oldestLost) OnUndo() linuxLoss              { return d }
func (d oldestLost) OnSent(Conn) linuxLoss          { return d }

func (d oldestLost) Detect(c Conn) (linuxLoss, Conn) {
	if !c.Phase.Recovering() && c.Counted >= c.Reordering || c.Phase == model.FastRecovery && c.Advanced() {
		c.MarkLost(model.One(c.Oldest))
	}
	return d, c
}

// roundRACK is RFC 8985 §6 on a path where a window travels in one burst, much shorter than the reordering window,
// and the next burst follows a round trip later. That is all the clock it needs: the ACKs show when a round has passed.
type roundRACK struct {
	stamped bool
	log     burstLog
	// due is the new data of the previous round, and newFrom starts that of this one.
	due     model.Span
	newFrom model.Seq

	reorderingSeen bool
	// news says that Detect has something new to look at.
	news bool
}

func (r roundRACK) OnReordering() linuxLoss {
	r.reorderingSeen = true
	return r
}

func (r roundRACK) OnUndo() linuxLoss {
	r.news = true
	return r
}

func (r roundRACK) OnTimeout(c Conn) linuxLoss { return r.afterSilence(c) }

// afterSilence leaves nothing due: whatever was under way is long overdue.
func (r roundRACK) afterSilence(c Conn) roundRACK {
	r = r.nextRound(c)
	r.due = model.Span{}
	return r
}

func (r roundRACK) nextRound(c Conn) roundRACK {
	r.due, r.newFrom = model.Span{Start: max(r.newFrom, c.Oldest), End: c.step.unsent}, c.step.unsent
	r.log = r.log.pause(true)
	return r
}

// OnSent is §6.1.
func (r roundRACK) OnSent(c Conn) linuxLoss {
	switch c.Event().Timer {
	case model.ProbeTimer:
		r = r.afterSilence(c)
	case model.ReorderTimer:
		r.log = r.log.pause(false)
	}
	for packet := range c.Sent() {
		run := loggedRun{Span: packet.Span, resent: packet.Retransmission, thisRound: true}
		if run.resent && r.stamped {
			run.resentAt = c.Event().Stamp
		}
		r.log = r.log.then(run)
	}
	r.due.Start = max(r.due.Start, c.Oldest, c.Sacked.Highest().End)
	if r.due.Len() == 0 {
		r.due = model.Span{}
	}
	if r.newFrom <= c.Oldest {
		r.newFrom = 0
	}
	r.news = r.news && !r.log.atLeast(overtaken).Empty()
	return r
}

// OnAck is §6.2 steps 2 and 3.
func (r roundRACK) OnAck(c Conn, ack linuxAck) linuxLoss {
	r.reorderingSeen = r.reorderingSeen || ack.reordered
	if ack.Delivered.Empty() {
		return r
	}
	r.log = r.log.cutAt(ack.Delivered)
	echoesOlder := func(run loggedRun) bool { return run.End <= c.Oldest && ack.Echo < run.resentAt }
	// While first copies of the last round are due, no round has passed, and the ACK is too early for a retransmission.
	othersDue := max(r.due.Start, c.Oldest, c.Sacked.Highest().End) < r.due.End
	if slices.ContainsFunc(r.log, func(run loggedRun) bool {
		proven := !run.resent || r.stamped && run.End <= c.Oldest
		return run.thisRound && ack.Delivered.Contains(run.Start) && !echoesOlder(run) && (proven || !othersDue)
	}) {
		r = r.nextRound(c)
	}

	// The RTT is sampled from the blocks first, and then from what is acknowledged cumulatively. The last sample stays.
	latest, sampled := -1, -1
	rank := func(run loggedRun) model.Seq {
		if run.End <= c.Oldest {
			return c.Unsent + run.Start
		}
		return run.Start
	}
	for i, run := range r.log {
		if !ack.Delivered.Contains(run.Start) || run.thisRound || echoesOlder(run) {
			continue
		}
		if latest = i; sampled < 0 || rank(run) > rank(r.log[sampled]) {
			sampled = i
		}
	}
	if latest >= 0 {
		r.log, r.news = r.log.judge(latest, sampled), true
	}
	r.log = r.log.without(ack.Delivered)
	return r
}

// Detect is §6.2 steps 4 and 5.
func (r roundRACK) Detect(c Conn) (linuxLoss, Conn) {
	limit := overdue
	switch {
	case c.Event().Timer == model.ReorderTimer:
		limit = overtaken
	case !r.news:
		return r, c
	case !r.reorderingSeen && (c.Phase.Recovering() || c.Sacked.Len() >= DupThresh):
		limit = behindSample // the reordering window is zero
	}
	if lost := c.takenForInFlight(r.log.atLeast(limit)); !lost.Empty() {
		c.Cite("RFC 8985 §6.2 step 5")
		c.markLostAgain(lost)
		r.log = r.log.without(lost)
	}
	if c.takenForInFlight(r.log.atLeast(overtaken)).Empty() {
		c.StopTimer(model.ReorderTimer)
	} else {
		c.StartTimer(model.ReorderTimer)
	}
	r.news = false
	return r, c
}
