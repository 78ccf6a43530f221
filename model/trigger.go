package model

import "math/bits"

// trigger is an event in a form that is cheap to compare.
type trigger struct {
	ack     wireAck
	written Seq
	kind    EventKind
	timer   Timer
	blocked bool
}

func (t *trigger) event(stamp Stamp) Event {
	return Event{Kind: t.kind, Written: t.written, Ack: t.ack.ack(), Timer: t.timer, Blocked: t.blocked, Stamp: stamp}
}

// pick chooses the next event. What is held back or delayed is released only when the sender could hear of it next:
// until then, or until the next packet, it makes no difference when.
func (t *turn) pick(h *host, event *trigger) {
	n := &t.net
	if written := t.pickWrite(h); written != 0 {
		*event = trigger{kind: Write, written: written}
		return
	}
	for round := 0; ; round++ {
		if len(n.acks) == 0 && t.peerSends() {
			continue
		}
		if timer := t.pickTimer(h.running, round); timer != 0 {
			if *event = (trigger{kind: Expiry, timer: timer}); timer == RetransmitTimer {
				n.noteTimeout()
			}
			return
		}
		switch {
		case len(n.acks) > 0:
			a := &n.acks[0]
			*event, t.step.Answers = trigger{kind: AckArrival, ack: a.wireAck}, n.originOfAck(0)
			n.acks = n.acks[1:]
			n.noteAck(a)
			return
		case n.holdsAck() && (!n.holdsPacket() && !n.receiver.owesAck || t.ask(ReleaseAckFirst, round)):
			t.releaseAck()
		case n.holdsPacket() && (!n.receiver.owesAck || t.ask(ReleasePacketFirst, round)):
			t.releasePacket()
		case n.receiver.owesAck:
			t.sendOwnAck(0)
		default:
			*event = trigger{}
			return
		}
	}
}

// pickWrite returns the new end of the application's data, or zero if it does not write now.
func (t *turn) pickWrite(h *host) Seq {
	switch {
	case t.bounds.App == Bulk && h.written == 0:
		return h.end
	case t.bounds.App == Bulk:
		return 0
	case h.written == 0:
		return First + 1
	case h.written >= min(h.end, t.net.oldest+Seq(2*t.bounds.Window*t.options.Unit())): // more waiting data changes nothing
		return 0
	case h.running == 0 && t.net.quiet() && t.record(AppWrites, 0) || t.ask(AppWrites, 0):
		return h.written + 1
	}
	return 0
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
