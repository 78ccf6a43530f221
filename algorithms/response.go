package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Halve keeps the cut, but skips the slow start that would follow it.
type Halve struct{}

func (r Halve) OnCut(Conn, model.Cut) Response { return r }
func (r Halve) Forget() Response               { return r }

func (Halve) OnSpurious(c Conn, _ Ack) Conn {
	c.Cwnd = c.Ssthresh
	return c
}

// Revert restores both windows, but holds cwnd to a burst of three segments.
type Revert struct{ Cwnd, Ssthresh int }

// OnCut saves the windows at the first cut of a recovery. A later one would save what the first has cut.
func (r Revert) OnCut(c Conn, _ model.Cut) Response {
	switch {
	case c.Phase == model.TimeoutRecovery && r != Revert{}:
		return r
	case c.Phase == model.FastRecovery: // cwnd is inflated
		return Revert{c.Ssthresh, c.Ssthresh}
	}
	return Revert{c.Cwnd, c.Ssthresh}
}

func (Revert) Needs() Needs { return Needs{Restores: true} }

func (Revert) Forget() Response { return Revert{} }

func (r Revert) OnSpurious(c Conn, _ Ack) Conn {
	c.Restore(min(r.Cwnd, c.Flight()+3), max(r.Ssthresh, c.Ssthresh))
	return c
}
