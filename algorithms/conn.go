package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// Conn is the variables that the RFCs share, and the output of the step that is under way. Windows count segments.
type Conn struct {
	// Window is the receiver's.
	Window int
	// Oldest is SND.UNA. Next is SND.NXT, which a timeout rewinds. Unsent is the first number that was never sent.
	Oldest, Next, Unsent model.Seq
	// Written is the end of the application's data.
	Written model.Seq

	Cwnd, Ssthresh int
	// Credit counts ACKs toward the next rise of cwnd in congestion avoidance.
	Credit int
	Phase  model.Phase
	// Recover is what Unsent was at the latest cut. It is zero once more than that is acknowledged, or it is lifted.
	Recover model.Seq
	// TimedOut says that no ACK has advanced since the latest timeout.
	TimedOut bool

	stamp model.Stamp // of the step's first packet
	out   model.Output
}

// Ack is an ACK, with what it means to the connection.
type Ack struct {
	model.Ack
	// Acked is how far it advanced.
	Acked int
	// Duplicate says that it repeats the previous ACK while data is outstanding (RFC 5681 §2).
	Duplicate bool
}

// Flight is FlightSize: highest sent minus highest acknowledged.
func (c Conn) Flight() int { return int(c.Unsent - c.Oldest) }

// Recovered reports whether all that was outstanding at the latest cut is acknowledged.
func (c Conn) Recovered() bool { return c.Oldest >= c.Recover }

// HasNewData reports whether there is unsent data within the receiver's window.
func (c Conn) HasNewData() bool { return c.Unsent < min(c.Written, c.Oldest+model.Seq(c.Window)) }

// Stamp is what the next packet will carry.
func (c Conn) Stamp() model.Stamp { return c.stamp + model.Stamp(len(c.out.Packets)) }

// Send sends one segment, whatever the windows say.
func (c *Conn) Send(segment model.Seq) {
	c.out.Packets = append(c.out.Packets, model.One(segment))
	c.Unsent = max(c.Unsent, segment+1)
}

// SendNew sends up to count segments that were never sent, whatever cwnd says.
func (c *Conn) SendNew(count int) {
	for ; count > 0 && c.HasNewData(); count-- {
		c.Send(c.Unsent)
		c.Next = c.Unsent
	}
}

// Cite notes a rule that fired, for the reader of a trace.
func (c *Conn) Cite(rule string) { c.out.Rules = append(c.out.Rules, rule) }

// Restore sets both windows, and reports that as an undo.
func (c *Conn) Restore(cwnd, ssthresh int) {
	c.Cwnd, c.Ssthresh, c.out.Restored = cwnd, ssthresh, true
}

func (c *Conn) absorb(wire model.Ack) Ack {
	ack := Ack{Ack: wire, Acked: int(max(wire.Next-c.Oldest, 0)), Duplicate: wire.Next == c.Oldest && c.Flight() > 0}
	if ack.Acked > 0 {
		c.Oldest, c.Next, c.TimedOut = wire.Next, max(c.Next, wire.Next), false
	}
	if c.Oldest > c.Recover {
		c.Recover = 0
	}
	return ack
}

// cut is what a timeout and a fast retransmit have in common.
func (c *Conn) cut(cause model.Cut) {
	if !c.TimedOut { // RFC 5681 §3.1: once for a segment that times out again and again
		c.Ssthresh = max(c.Flight()/2, 2)
	}
	c.Credit, c.Recover, c.out.Cut = 0, c.Unsent, cause
}

// sendAllowed sends from Next on while both windows allow it (RFC 5681 §3.1).
func (c *Conn) sendAllowed() {
	for ; c.Next < min(c.Written, c.Oldest+model.Seq(min(c.Cwnd, c.Window))); c.Next++ {
		c.Send(c.Next)
	}
}
