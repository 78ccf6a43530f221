package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// DSackCount declares a recovery spurious when D-SACKs have reported as much data as was retransmitted, as Linux's
// undo_retrans does. It only counts, so a packet that the path duplicates can mislead it.
type DSackCount struct {
	// cut is the latest cut of the recovery that is being judged, and unreported the count.
	cut        model.Cut
	unreported int
	// since is SND.UNA at its first cut, and until SND.NXT at its latest retransmission. A window later the wait ends.
	since, until model.Seq
	// resent is the unacknowledged data that was retransmitted and not reported since, such as a loss probe. Its D-SACKs
	// would be mistaken for those of the next recovery, so that starts by counting it.
	resent model.Ranges
}

func (DSackCount) Needs() Needs {
	return Needs{Options: model.Options{SACK: true, UndoesOn: model.DSacks}, Scoreboard: true}
}

func (d DSackCount) Undecided() bool { return d.cut != model.NoCut }

func (d DSackCount) OnCut(c Conn, cause model.Cut) Detector {
	switch {
	case cause == model.Reduction || c.Phase == model.Reducing:
		return d.idle() // no D-SACK can refute that cut
	case !c.Phase.Recovering():
		return DSackCount{cut: cause, unreported: d.resent.Len(), since: c.Oldest, until: c.Unsent, resent: d.resent}
	case d.Undecided():
		d.cut = cause
	}
	return d
}

func (d DSackCount) OnSent(c Conn) Detector {
	for packet := range c.Sent() {
		if !packet.Retransmission {
			continue
		}
		if d.resent = d.resent.Add(packet.Span); d.Undecided() {
			d.unreported, d.until = d.unreported+packet.Len(), c.Unsent
		}
	}
	if d.unreported > 2*c.Window*c.Unit {
		return d.idle() // giving up keeps the count finite
	}
	return d
}

func (d DSackCount) OnAck(c Conn, ack Ack) (Detector, Conn, Decision) {
	d.resent = d.resent.From(c.Oldest).Remove(ack.DSack)
	if d.unreported > 0 && ack.DSack.Len() > 0 && ack.DSack.Start >= d.since {
		if d.unreported -= ack.DSack.Len(); d.unreported <= 0 {
			c.Cite("D-SACKs have reported as much as was retransmitted")
			if d.cut == model.Timeout {
				return d.idle(), c, SpuriousTimeout
			}
			return d.idle(), c, SpuriousFastRetransmit
		}
	}
	if c.Oldest > d.until+model.Seq(c.Window*c.Unit) {
		d = d.idle()
	}
	return d, c, Proceed
}

func (d DSackCount) idle() DSackCount { return DSackCount{resent: d.resent} }
