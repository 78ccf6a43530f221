package model

// truth is what the model remembers only to tell properties.
type truth struct {
	// timeoutEnd is the end of what was outstanding at the latest timeout, until that is acknowledged.
	timeoutEnd Seq
	// onceHeld has a bit, counted from the oldest number, for each of which the path held a copy back.
	onceHeld uint64
	// load counts the packets that were not dropped and that the sender has not heard of.
	load int32
	// untold counts the arrivals since the last ACK that got through.
	untold int32
	// earlyAcks is how many at the front of the queue were there at the timeout.
	earlyAcks int32
	// latest describes the latest packet to arrive.
	latest Origin
	// timedOut says that a timeout has had no advancing ACK yet. Without it, no Origin.BeforeTimeout counts.
	timedOut bool
}

func (n *network) noteTimeout() {
	t := &n.truth
	if t.timeoutEnd = n.unsent; !t.timedOut {
		t.timedOut, t.earlyAcks = true, int32(len(n.acks))
		n.held.origin.BeforeTimeout, n.heldAck.origin.BeforeTimeout, t.latest.BeforeTimeout = true, true, true
	}
}

// originOfAck describes the packet that drew the ACK at this place in the queue.
func (n *network) originOfAck(i int) Origin {
	origin := n.acks[i].origin
	origin.BeforeTimeout = n.truth.timedOut && (origin.BeforeTimeout || i < int(n.truth.earlyAcks))
	return origin
}

// noteAck counts an ACK that has reached the sender.
func (n *network) noteAck(next Seq, tellsOf int32) {
	t := &n.truth
	t.load -= tellsOf
	if next <= n.oldest {
		return
	}
	t.onceHeld >>= uint(next - n.oldest)
	n.oldest, t.timedOut = next, false
	if t.timeoutEnd <= n.oldest {
		t.timeoutEnd = 0
	}
}

// describe tells the truth about a packet that is about to leave.
func (n *network) describe(sent *Transmission) {
	if sent.Start < n.unsent {
		sent.Retransmission = true
		sent.Needless = n.live(Span{sent.Start, min(sent.End, n.unsent)})
		sent.OnceHeld = n.truth.onceHeld&maskOf(sent.Span, n.oldest) != 0
	}
}
