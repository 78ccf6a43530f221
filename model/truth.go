package model

// truth is what the model remembers only to tell properties.
type truth struct {
	// load counts the packets that were not dropped and that the sender has not heard of.
	load int32
	// untold counts the arrivals since the last ACK that got through.
	untold int32
	// timedOut says that a timeout has had no advancing ACK yet.
	timedOut bool
	// timeoutEnd is the end of what was outstanding at the latest timeout, until that is acknowledged.
	timeoutEnd Seq
	// onceHeld has a bit, counted from the oldest number, for each of which the path held a copy back.
	onceHeld uint64
}

func (n *network) noteTimeout() {
	n.truth.timeoutEnd = n.unsent
	if !n.truth.timedOut {
		n.markBeforeTimeout(true)
	}
}

// noteAck counts an ACK that has reached the sender.
func (n *network) noteAck(a *ackUnderWay) {
	n.truth.load -= a.tellsOf
	if a.next <= n.oldest {
		return
	}
	n.truth.onceHeld >>= uint(a.next - n.oldest)
	n.oldest = a.next
	if n.truth.timeoutEnd <= n.oldest {
		n.truth.timeoutEnd = 0
	}
	if n.truth.timedOut {
		n.markBeforeTimeout(false)
	}
}

func (n *network) markBeforeTimeout(mark bool) {
	n.truth.timedOut = mark
	n.held.origin.BeforeTimeout = mark && n.holdsPacket()
	for i := range n.acks {
		n.acks[i].origin.BeforeTimeout = mark
	}
}

// describe tells the truth about a packet that is about to leave.
func (n *network) describe(data Span) Transmission {
	t := Transmission{Span: data}
	if data.Start < n.unsent {
		t.Retransmission = true
		t.Needless = n.live(Span{data.Start, min(data.End, n.unsent)})
		t.OnceHeld = n.truth.onceHeld&maskOf(data, n.oldest) != 0
	}
	return t
}
