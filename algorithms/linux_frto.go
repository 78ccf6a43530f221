package algorithms

// linuxTimeoutTest finds out from the ACKs after a timeout whether it was spurious.
type linuxTimeoutTest interface {
	// OnTimeout sees the connection just before it.
	OnTimeout(Conn) linuxTimeoutTest
	// OnAck says Handled to have new data sent in place of lost data.
	OnAck(Conn, linuxAck) (linuxTimeoutTest, Conn, Decision)
	Forget() linuxTimeoutTest
}

type untested struct{}

func (t untested) OnTimeout(Conn) linuxTimeoutTest { return t }
func (t untested) Forget() linuxTimeoutTest        { return t }

func (t untested) OnAck(c Conn, _ linuxAck) (linuxTimeoutTest, Conn, Decision) { return t, c, Proceed }

// linuxFRTO is RFC 5682 §3.1, with SACK or without. Duplicate ACKs before the new data do not end the test, and cwnd
// says how much new data there is.
type linuxFRTO struct{ testing bool }

func (linuxFRTO) Forget() linuxTimeoutTest { return linuxFRTO{} }

// OnTimeout tests no timeout that falls in a recovery, unless it repeats the last.
func (linuxFRTO) OnTimeout(c Conn) linuxTimeoutTest {
	return linuxFRTO{testing: !c.Phase.Recovering() || c.TimedOut}
}

func (f linuxFRTO) OnAck(c Conn, ack linuxAck) (linuxTimeoutTest, Conn, Decision) {
	switch probed := c.Unsent > c.Recover; {
	case !f.testing:
	case ack.original:
		c.Cite("RFC 5682 §3.1 step 3b, on any ACK")
		return f, c, SpuriousTimeout
	case probed && (ack.newBlocks || ack.Duplicate):
		c.Cite("RFC 5682 §3.1 step 3a")
		f.testing = false
	case probed || ack.Acked == 0 || c.Recovered():
	case c.HasNewData():
		c.Cite("RFC 5682 §3.1 step 2b")
		return f, c, Handled
	default:
		f.testing = false
	}
	return f, c, Proceed
}
