package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Counting is Linux's scoreboard where there is no SACK: each duplicate ACK stands for one segment that has arrived,
// so cwnd needs no inflation (Sarolahti's dissertation §3.2).
type Counting struct{}

func (Counting) Needs() Needs { return Needs{Scoreboard: true} }

func (l Counting) OnAck(c Conn, ack Ack) (Ledger, Conn, Ack) {
	ack.Counts = ack.Duplicate
	ack.Delivered = model.RangesOf(model.Span{Start: c.Oldest - model.Seq(ack.Acked), End: c.Oldest})
	c.Lost, c.Resent = c.Lost.From(c.Oldest), c.Resent.From(c.Oldest)
	switch {
	case ack.Duplicate:
		c.Counted += c.Unit
	case ack.Acked > 0 && c.Phase == model.FastRecovery && !c.Recovered():
		c.Cite("Sarolahti §3.2, partial ACK")
		c.Counted -= max(ack.Acked-c.Unit, 0) // one segment filled the hole, and the rest were counted
		c.MarkLost(c.SegmentAt(c.Oldest))
	case ack.Acked > 0:
		c.Counted = 0
	}
	// Neither the oldest segment nor a lost one can be among those that arrived.
	c.Counted = max(min(c.Counted, c.Outstanding().Len()-max(c.Lost.Len(), c.Unit)), 0)
	return l, c, ack
}

func (l Counting) OnTimeout(c Conn) (Ledger, Conn) {
	c.Counted = 0
	c.MarkResentLost(c.Outstanding())
	return l, c
}

func (l Counting) Transmit(c Conn) (Ledger, Conn) {
	_, c = Selective{}.Transmit(c)
	return l, c
}

func (Counting) InFlight(c Conn) int { return c.Pipe() }

// scoreboardFor is the ledger that keeps a scoreboard, with SACK or without.
func scoreboardFor(sack bool) Ledger {
	if sack {
		return Selective{}
	}
	return Counting{}
}

// maxBurst is how many segments Linux 2.4 sends for one ACK.
const maxBurst = 3

// BurstLimited is [Selective] or [Counting], but lowers cwnd so that an ACK releases at most three segments (§3.2).
type BurstLimited struct{ SACK bool }

func (l BurstLimited) Needs() Needs {
	return Needs{Options: model.Options{SACK: l.SACK}, Scoreboard: true}
}

func (BurstLimited) SwitchSACK(on bool) Parts { return Parts{Ledger: BurstLimited{SACK: on}} }

func (l BurstLimited) OnAck(c Conn, ack Ack) (Ledger, Conn, Ack) {
	_, c, ack = scoreboardFor(l.SACK).OnAck(c, ack)
	return l, c, ack
}

func (l BurstLimited) OnTimeout(c Conn) (Ledger, Conn) {
	_, c = scoreboardFor(l.SACK).OnTimeout(c)
	return l, c
}

func (l BurstLimited) Transmit(c Conn) (Ledger, Conn) {
	limit := c.Segments(c.Pipe()) + max(maxBurst-len(c.step.out.Packets), 0)
	if c.Event().Kind == model.AckArrival && c.Cwnd > limit {
		c.Cite("Sarolahti §3.2, burst limit")
		c.Cwnd = limit
	}
	_, c = scoreboardFor(l.SACK).Transmit(c)
	return l, c
}

func (BurstLimited) InFlight(c Conn) int { return c.Pipe() }
