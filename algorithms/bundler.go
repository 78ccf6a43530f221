package algorithms

import (
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// NoBundling sends each segment in a packet of its own.
type NoBundling struct{}

func (NoBundling) Bundle(_ Conn, p Packet) model.Span { return p.Span }

// bundle sends the step's packets anew, each with the old data that the bundler adds.
func (c *Conn) bundle(b Bundler) {
	if b == (NoBundling{}) {
		return
	}
	packets := slices.Collect(c.Sent())
	c.step.out.Packets = nil
	var last model.Span
	for _, p := range packets {
		if last.Contains(p.Start) && last.Contains(p.End-1) {
			c.step.out.Lost -= p.Len() // the last packet was charged for it too
			continue
		}
		last = b.Bundle(*c, p)
		c.step.out.Packets = append(c.step.out.Packets, last)
		c.step.out.Lost += last.Len() - p.Len() // the added copy takes the place of another
		if p.Retransmission && last.Start <= c.Next {
			c.Next = max(c.Next, last.End)
		}
	}
}
