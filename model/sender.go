package model

// Sender is the sending side of a connection, as a plain value: numbers, booleans, strings, arrays, slices, structs,
// and interfaces that hold such values. The checker copies, compares and renumbers it by itself.
type Sender interface {
	// Step handles one event. It must depend on nothing but the value and the event, and change neither: a slice is
	// copied before an element of it is written.
	Step(Event) (Sender, Output)
	// Status is what properties may know of the sender.
	Status() Status
}

// Opening is how a connection starts. All three count segments.
type Opening struct {
	// Window is the receiver's window, and the most that cwnd grows to.
	Window   int `json:"window"`
	Cwnd     int `json:"cwnd"`
	Ssthresh int `json:"ssthresh"`
}

// EventKind tells events apart.
type EventKind uint8

const (
	// Write is the application handing over data. It is the first event of every connection.
	Write EventKind = iota + 1
	// AckArrival is an ACK reaching the sender.
	AckArrival
	// Expiry is a timer going off. It then no longer runs.
	Expiry
)

// Event is something that a sender must handle. Kind says which of Written, Ack and Timer is set.
type Event struct {
	Kind EventKind
	// Written is the end of all data written so far.
	Written Seq
	Ack     Ack
	Timer   Timer
	// Stamp is what the first packet of this step will carry. Each further packet carries one more.
	Stamp Stamp
}

func (e Event) String() string {
	switch {
	case e.Kind == AckArrival:
		return e.Ack.String()
	case e.Kind == Write:
		return "write " + e.writtenText()
	case e.Timer == RetransmitTimer:
		return "timeout"
	}
	return "timeout " + e.Timer.String()
}

func (e Event) writtenText() string {
	if e.Written == Endless {
		return Endless.String()
	}
	return (e.Written - 1).String()
}

// Ack is an acknowledgment.
type Ack struct {
	// Next is the number that the receiver expects next.
	Next Seq
	// Echo is the echoed timestamp, with [Options.Timestamps].
	Echo Stamp
}

// String is the form that scripts use, without the echo.
func (a Ack) String() string { return "ack " + a.Next.String() }

// Timer is one of a sender's timers, or several of them joined with |.
//
// The model has no clock, so any running timer may go off at any moment. To fix the order of two timers, start the
// second when the first goes off.
type Timer uint8

const (
	// RetransmitTimer is the RTO. Its expiry is a timeout, and always counts as a cut.
	RetransmitTimer Timer = 1 << iota
	// ProbeTimer sends a probe without taking anything for lost.
	ProbeTimer
	// ReorderTimer ends the wait for packets that may only be late. It costs no spike.
	ReorderTimer
	// PacingTimer releases packets that were held for pacing. It costs no spike.
	PacingTimer

	spikeTimers = RetransmitTimer | ProbeTimer
	allTimers   = spikeTimers | ReorderTimer | PacingTimer
)

func (t Timer) String() string {
	switch t {
	case RetransmitTimer:
		return "retransmit"
	case ProbeTimer:
		return "probe"
	case ReorderTimer:
		return "reorder"
	case PacingTimer:
		return "pacing"
	}
	return "timers"
}

// Output is what a sender does in one step.
type Output struct {
	// Packets are sent in this order.
	Packets []Span
	// Stop cancels timers. Start then starts timers, afresh if they were running.
	Stop, Start Timer
	// Cut reports a reduction of the window. A timeout, and a change of phase to fast recovery, count as one anyway.
	Cut Cut
	// Spurious declares that the latest cut, which was of this kind, was needless.
	Spurious Cut
	// Restored says that the answer to that declaration was to restore the window.
	Restored bool
	// Rules names the rules that fired, such as "RFC 5682 §2.1 step 2b". They are only shown, never judged.
	Rules []string
}

// Cut is the cause of a reduction of the window.
type Cut uint8

const (
	// NoCut is the absence of one.
	NoCut Cut = iota
	// Timeout is the expiry of the retransmission timer.
	Timeout
	// FastRetransmit is the start of fast recovery.
	FastRetransmit
	// Reduction is any other, such as the answer to an ECN mark.
	Reduction
)

func (c Cut) String() string {
	return [...]string{"none", "timeout", "fast retransmit", "reduction"}[min(c, Reduction)]
}

// Status is what a sender reports of itself. Both windows count segments.
type Status struct {
	Cwnd, Ssthresh int
	Phase          Phase
}

// Phase is what a sender is busy with.
type Phase uint8

const (
	// Open is slow start or congestion avoidance, with no repair going on.
	Open Phase = iota
	// FastRecovery follows a fast retransmit.
	FastRecovery
	// TimeoutRecovery follows a timeout, until all that was outstanding then is acknowledged, or a declaration.
	TimeoutRecovery
)

func (p Phase) String() string {
	return [...]string{"open", "fast recovery", "timeout recovery"}[min(p, TimeoutRecovery)]
}
