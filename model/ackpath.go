package model

// sendOwnAck sends an ACK that no arrival drew: a delayed one, or one on the peer's data. It answers the latest.
func (t *turn) sendOwnAck(flags uint8) {
	t.tell(Arrival{})
	ack := t.net.receiver.acknowledge(&t.options, Span{}, Span{})
	ack.flags |= flags
	origin := Origin{BeforeTimeout: t.net.truth.latest.BeforeTimeout}
	if t.net.receiver.owesAck {
		origin.Packet = t.net.truth.latest.Packet
	}
	t.sendAck(ack, origin)
}

// sendAck settles the fate of an ACK.
func (t *turn) sendAck(ack wireAck, origin Origin) {
	n, at := &t.net, t.acksDrawn
	t.acksDrawn++
	n.receiver.owesAck = false
	if t.options.PacketNumbers {
		ack.stamps = n.unreported
	}
	lost := t.suffers(AckLoss, LoseAck, at)
	if !lost && n.holdsAck() && t.ask(ReleaseAck, at) {
		t.releaseAck()
	}
	held := !lost && !n.holdsAck() && t.suffers(AckReorder, HoldAck, at)
	if t.choose != nil {
		latest := &t.step.Arrivals[len(t.step.Arrivals)-1]
		latest.Ack, latest.AckLost, latest.AckHeld = ack.ack(), lost, held
	}
	if lost {
		return
	}
	a := ackUnderWay{ack, origin, n.truth.untold}
	n.truth.untold, n.unreported = 0, stampSet{}
	switch {
	case held:
		n.heldAck = heldAck{ackUnderWay: a}
	case n.holdsAck():
		t.overtakeHeldAck(a)
	default:
		n.acks = append(n.acks, a)
	}
}

// overtakeHeldAck queues an ACK that is now the first to tell what the held one has to tell.
func (t *turn) overtakeHeldAck(a ackUnderWay) {
	h := &t.net.heldAck
	a.tellsOf, h.tellsOf = a.tellsOf+h.tellsOf, 0
	if t.options.PacketNumbers {
		a.stamps, h.stamps = a.stamps.with(h.stamps), stampSet{}
	}
	t.net.acks = append(t.net.acks, a)
	if h.overtaken++; h.overtaken == t.bounds.Window {
		t.releaseAck()
	}
}

func (t *turn) releaseAck() {
	t.net.acks = append(t.net.acks, t.net.heldAck.ackUnderWay)
	t.net.heldAck = heldAck{}
}
