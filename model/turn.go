package model

import "math/bits"

// rules are what stays the same for a whole run.
type rules struct {
	bounds  Bounds
	options Options
}

func (r *rules) streamEnd() Seq {
	if r.bounds.Segments == 0 {
		return Endless
	}
	return First + Seq(r.bounds.Segments)
}

// turn plays the network's side of one step: begin picks the event, the sender handles it, and finish carries its
// packets. It works on a copy of the network. Searches, replays and random runs all go through it, and differ only in
// who answers the choices.
type turn struct {
	*rules
	net       network
	allowance Faults
	step      Step

	// choose answers the choices, and has the story told. If it is nil, odometer answers them.
	choose   func(Choice) bool
	odometer odometer
	packets  int32 // of the run, when the story is told

	acksDrawn, sentBefore int
}

// trigger is an event in a form that is cheap to compare.
type trigger struct {
	kind    EventKind
	timer   Timer
	written Seq
	ack     wireAck
}

func (t trigger) event(stamp Stamp) Event {
	return Event{Kind: t.kind, Written: t.written, Ack: t.ack.ack(), Timer: t.timer, Stamp: stamp}
}

func (t *turn) ask(action Action, at int) bool {
	if t.choose == nil {
		return t.odometer.answer()
	}
	return t.choose(Choice{action, at}) && t.record(action, at)
}

func (t *turn) record(action Action, at int) bool {
	if t.choose != nil {
		t.step.Move = append(t.step.Move, Choice{action, at})
	}
	return true
}

func (t *turn) affords(fault Fault) bool { return t.step.Faults[fault] < t.allowance[fault] }

// suffers asks whether a fault strikes, if the budget still allows it.
func (t *turn) suffers(fault Fault, action Action, at int) bool {
	if !t.affords(fault) || !t.ask(action, at) {
		return false
	}
	t.step.Faults[fault]++
	return true
}

// begin picks the step's event. Its kind is zero if nothing can happen any more.
func (t *turn) begin(h *host) trigger {
	t.step.Faults, t.step.Answers, t.step.Sent, t.acksDrawn = Faults{}, Origin{}, t.step.Sent[:0], 0
	t.sentBefore = -1
	n := &t.net
	t.step.Outstanding, t.step.Missing, t.step.LoadBefore = Span{n.oldest, n.unsent}, n.missing(), int(n.truth.load)
	event := t.pick(h)
	t.step.Oldest = n.oldest
	return event
}

func (t *turn) pick(h *host) trigger {
	if !h.started {
		return trigger{kind: Write, written: t.streamEnd()}
	}
	for releases := 0; ; releases++ {
		if timer := t.pickTimer(h.running, releases); timer != 0 {
			if timer == RetransmitTimer {
				t.net.noteTimeout()
			}
			return trigger{kind: Expiry, timer: timer}
		}
		if len(t.net.acks) > 0 {
			return t.hear()
		}
		if !t.net.holdsPacket() {
			return trigger{}
		}
		t.releasePacket()
	}
}

// pickTimer lets a running timer go off, or returns zero. On a quiet path that is free, and one of them must.
func (t *turn) pickTimer(running Timer, at int) Timer {
	quiet := t.net.quiet()
	for rest := running; rest != 0; {
		timer := rest & -rest
		rest &^= timer
		action := FireRetransmit + Action(bits.TrailingZeros8(uint8(timer)))
		var fires bool
		switch {
		case quiet && rest == 0:
			fires = t.record(action, at)
		case quiet || timer&spikeTimers == 0:
			fires = t.ask(action, at)
		default:
			fires = t.suffers(Spike, action, at)
		}
		if fires {
			return timer
		}
	}
	return 0
}

func (t *turn) hear() trigger {
	a := &t.net.acks[0]
	t.net.acks = t.net.acks[1:]
	t.step.Answers = a.origin
	t.net.noteAck(a)
	return trigger{kind: AckArrival, ack: a.wireAck}
}

// finish sends the packets of the sender's answer to the event.
func (t *turn) finish(x *Exchange) {
	t.step.Exchange = x
	for i, data := range x.Packets {
		t.send(i, data, x.Event.Stamp+Stamp(i))
	}
	t.step.LoadAfter = int(t.net.truth.load)
}
