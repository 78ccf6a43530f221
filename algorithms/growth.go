package algorithms

// AckCounting is slow start and congestion avoidance by the number of ACKs (RFC 5681 §3.1).
type AckCounting struct{}

func (g AckCounting) Grow(c Conn, _ Ack) (Growth, Conn) {
	switch {
	case c.Cwnd >= c.Window:
	case c.Cwnd < c.Ssthresh:
		c.Cwnd++
	default:
		if c.Credit++; c.Credit >= c.Cwnd {
			c.Cwnd, c.Credit = c.Cwnd+1, 0
		}
	}
	return g, c
}
