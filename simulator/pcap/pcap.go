// Package pcap writes a simulated flow as a capture. It is apart so that only programs which do so compile the library.
package pcap

import (
	"io"

	"github.com/tcpcheck/tcpcheck/internal/pcapout"
	"github.com/tcpcheck/tcpcheck/simulator"
)

// Write writes the flow as TCP, seen at its sender. A QUIC flow becomes TCP with SACK, with the blocks that fit.
func Write(out io.Writer, c *simulator.Capture) error {
	o, room := c.Options, 4
	if o.Timestamps {
		room-- // RFC 2018 §3
	}
	w, err := pcapout.NewWriter(out, pcapout.Connection{
		MSS: c.MSS, Window: c.Window, SACK: o.SACK || o.PacketNumbers, Timestamps: o.Timestamps, ECN: o.ECN, RTT: c.RTT,
	})
	for i := 0; i < len(c.Packets) && err == nil; i++ {
		p := c.Packets[i]
		if !p.IsAck {
			err = w.Data(pcapout.Data{At: p.At - c.Opened, Range: pcapout.Range(p.Bytes), CWR: p.Congestion})
			continue
		}
		ack := pcapout.Ack{At: p.At - c.Opened, Next: p.Bytes.End, Echo: max(p.Echoed-c.Opened, 0), ECE: p.Congestion}
		for _, block := range p.Blocks[:min(len(p.Blocks), room)] {
			ack.Blocks = append(ack.Blocks, pcapout.Range(block))
		}
		err = w.Ack(ack)
	}
	return err
}
