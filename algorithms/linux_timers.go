package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// linuxTimers runs the retransmission and probe timers. Linux has one timer for these and the reorder timer.
type linuxTimers interface {
	// OnAck reports whether a probe has repaired a loss.
	OnAck(Conn, linuxAck) (_ linuxTimers, repaired bool)
	OnProbe(Conn) (linuxTimers, Conn)
	OnCut() linuxTimers
	// ProbeResent reports whether a probe that resent data is unanswered.
	ProbeResent() bool
	// Arm comes last in every step.
	Arm(Conn) (linuxTimers, Conn)
}

// timeoutOnly is [RTO], which also starts afresh when the oldest segment is resent (RFC 6675 §6).
type timeoutOnly struct{}

func (t timeoutOnly) OnAck(Conn, linuxAck) (linuxTimers, bool) { return t, false }
func (t timeoutOnly) OnProbe(c Conn) (linuxTimers, Conn)       { return t, c }
func (t timeoutOnly) OnCut() linuxTimers                       { return t }
func (timeoutOnly) ProbeResent() bool                          { return false }

func (t timeoutOnly) Arm(c Conn) (linuxTimers, Conn) {
	if c.resentOldest() {
		c.StartTimer(model.RetransmitTimer)
	}
	_, c = RTO{}.Arm(c)
	return t, c
}

func (c Conn) resentOldest() bool {
	packets := c.step.out.Packets
	return len(packets) > 0 && packets[0].Start == c.Oldest && c.Oldest < c.step.unsent
}

// tailProbe is RFC 8985 §7 as Linux has it: it is armed in the phase Open only, and waits for no sample of the RTT.
type tailProbe struct {
	// end and resent are TLP.end_seq, with zero for none, and TLP.is_retrans.
	end    model.Seq
	resent bool
	// armed says that the kernel's timer is the probe's. While a probe is unanswered its expiry would only start the
	// RTO, so that runs in its place.
	armed bool
}

func (t tailProbe) OnCut() linuxTimers { return tailProbe{armed: t.armed} }
func (t tailProbe) ProbeResent() bool  { return t.resent }

func (t tailProbe) Arm(c Conn) (linuxTimers, Conn) {
	newData := c.Unsent > c.step.unsent
	if newData && c.Phase == model.Open && c.Event().Kind != model.Expiry {
		c.StopTimer(model.ReorderTimer) // the probe takes the one timer, even from RACK
	}
	progress := c.Advanced() || newData
	switch {
	case c.Oldest == c.Unsent || c.Running&model.ReorderTimer != 0 || c.Event().Kind == model.Expiry || c.resentOldest():
		t.armed = false
	case progress:
		t.armed = c.Phase == model.Open
	}
	if !t.armed || t.end != 0 {
		c.StopTimer(model.ProbeTimer)
		_, c = timeoutOnly{}.Arm(c)
	} else if progress || c.Running&model.ProbeTimer == 0 {
		c.StopTimer(model.RetransmitTimer)
		c.StartTimer(model.ProbeTimer)
	}
	return t, c
}

// OnProbe is §7.3. A resent probe takes the place of the first copy in the count of what is in flight.
func (t tailProbe) OnProbe(c Conn) (linuxTimers, Conn) {
	if c.SendNew(1) > 0 {
		c.Cite("RFC 8985 §7.3, new data")
		t = tailProbe{end: c.Unsent}
	} else if c.put(model.One(c.Unsent - 1)) {
		c.Cite("RFC 8985 §7.3, the highest segment")
		c.step.out.Lost++
		t = tailProbe{end: c.Unsent, resent: true}
	}
	return t, c
}

// OnAck is §7.4.2.
func (t tailProbe) OnAck(_ Conn, ack linuxAck) (linuxTimers, bool) {
	switch {
	case t.end == 0 || ack.Next < t.end:
		return t, false
	case !t.resent || ack.DSack.End == t.end:
		return t.OnCut(), false
	case ack.Next > t.end:
		return t.OnCut(), true
	case ack.Acked == 0 && !ack.Data && !ack.newBlocks:
		return t.OnCut(), false
	}
	return t, false
}
