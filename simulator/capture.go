package simulator

import (
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

// Capture is one flow's packets, as seen at its sender.
type Capture struct {
	// MSS and Window count bytes.
	MSS, Window int
	Options     model.Options
	// Opened is when the handshake ended, and RTT how long it took.
	Opened, RTT time.Duration
	Packets     []Captured
}

// Captured is a data packet or an ACK.
type Captured struct {
	At    time.Duration
	IsAck bool
	// Bytes are those that it carries. For an ACK they are all that it acknowledges, from 0.
	Bytes ByteRange
	// Blocks are in the order of RFC 2883 §4. Echoed is when the packet left whose timestamp the ACK echoes.
	Blocks []ByteRange
	Echoed time.Duration
	// Congestion is ECN's CWR on data, and its ECE on an ACK.
	Congestion bool
}

// ByteRange is the bytes from Start up to End. The stream's first byte is 0.
type ByteRange struct{ Start, End int64 }

func (s *source) bytesOf(span model.Span) ByteRange {
	return ByteRange{s.offset(span.Start), s.offset(span.End)}
}

func (c *Capture) open(now, rtt time.Duration) {
	if c != nil {
		c.Opened, c.RTT = now, rtt
	}
}

func (c *Capture) data(f *flow, p *packet) {
	if c != nil {
		c.Packets = append(c.Packets, Captured{At: p.sent, Bytes: f.source.bytesOf(p.data), Congestion: p.reduced})
	}
}

func (c *Capture) ack(f *flow, r *reply) {
	if c == nil {
		return
	}
	ack := Captured{At: f.world.now, IsAck: true, Bytes: ByteRange{End: f.source.offset(r.Next)}, Echoed: r.echoed, Congestion: r.Congested}
	if r.DSack.Len() > 0 {
		ack.Blocks = append(ack.Blocks, f.source.bytesOf(r.DSack))
	}
	for _, latest := range []bool{true, false} {
		for block := range r.Sack.Backward() {
			if block.Contains(r.latest) == latest {
				ack.Blocks = append(ack.Blocks, f.source.bytesOf(block))
			}
		}
	}
	c.Packets = append(c.Packets, ack)
}
