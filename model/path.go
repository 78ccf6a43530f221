package model

// send settles the fate of the step's packet number i.
func (t *turn) send(i int, data Span, stamp Stamp) {
	n := &t.net
	t.sentBefore = i
	if n.holdsPacket() && t.ask(ReleasePacket, i) {
		t.releasePacket()
	}
	sent := n.describe(data)
	n.unsent = max(n.unsent, data.End)
	p := packet{data: data, origin: Origin{NeedlessAfterTimeout: sent.Needless && n.truth.timeoutEnd != 0}}
	if t.options.Timestamps {
		p.stamp = stamp
	}
	if t.choose != nil {
		t.packets++
		p.origin.Packet = t.packets
	}

	switch {
	case t.suffers(Loss, LosePacket, i):
		sent.Lost = true
	case !n.holdsPacket() && t.suffers(Reorder, HoldPacket, i):
		sent.Held = true
		n.held = heldPacket{packet: p}
		n.truth.load++
		n.truth.onceHeld |= maskOf(data, n.oldest)
	default:
		n.truth.load++
		t.deliver(&p)
	}
	if !sent.Lost && !sent.Held {
		if sent.Duplicated = t.suffers(Duplicate, DuplicatePacket, i); sent.Duplicated {
			t.arrive(&p)
		}
		t.overtakeHeldPacket()
	}
	t.step.Sent = append(t.step.Sent, sent)
}

func (t *turn) overtakeHeldPacket() {
	if !t.net.holdsPacket() {
		return
	}
	if t.net.held.overtaken++; t.net.held.overtaken == t.bounds.Window {
		t.releasePacket()
	}
}

func (t *turn) releasePacket() {
	p := t.net.held.packet
	t.net.held = heldPacket{}
	t.deliver(&p)
}

// deliver is the first arrival of a packet. A copy that the path made adds nothing to the load.
func (t *turn) deliver(p *packet) {
	t.net.truth.untold++
	t.arrive(p)
}

func (t *turn) arrive(p *packet) {
	n := &t.net
	known := n.receiver.lacks(p.data) == 0
	n.receiver = n.receiver.receive(p.data, p.stamp)
	ack := wireAck{next: n.receiver.next, echo: n.receiver.echo}
	lost := t.suffers(AckLoss, LoseAck, t.acksDrawn)
	t.acksDrawn++
	if !lost {
		n.acks = append(n.acks, ackUnderWay{ack, p.origin, n.truth.untold})
		n.truth.untold = 0
	}
	if t.choose != nil {
		t.step.Arrivals = append(t.step.Arrivals, Arrival{p.origin.Packet, p.data, t.sentBefore, known, ack.ack(), lost})
	}
}
