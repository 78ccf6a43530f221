package model

import "math/bits"

// receiver keeps what arrives, in or out of order, and acknowledges it.
type receiver struct {
	next  Seq
	above uint64 // bit i: it has next+i
	echo  Stamp
}

// maskOf has a bit for each number of span, counted from base. Those below base are left out.
func maskOf(span Span, base Seq) uint64 {
	from, to := uint(max(span.Start-base, 0)), uint(max(span.End-base, 0))
	return (1<<to - 1) &^ (1<<from - 1)
}

// lacks has a bit, counted from next, for each number of span that has not arrived.
func (r receiver) lacks(span Span) uint64 { return maskOf(span, r.next) &^ r.above }

func (r receiver) receive(data Span, stamp Stamp) receiver {
	r.above |= maskOf(data, r.next)
	if inOrder := bits.TrailingZeros64(^r.above); inOrder > 0 {
		r.next += Seq(inOrder)
		r.above >>= inOrder
		r.echo = max(r.echo, stamp) // RFC 7323 §4.3
	}
	return r
}
