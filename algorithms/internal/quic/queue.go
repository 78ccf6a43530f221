package quic

import (
	"iter"
	"slices"
)

// chunkSize is about the square root of the largest windows that are simulated. The flights of a search fit in one
// chunk, so there equal queues are equal values.
const chunkSize = 128

// queue is a list of packets as a value. A change copies one chunk and the list of chunks, not every packet.
// No chunk is empty.
type queue [][]packet

func (q queue) len() (n int) {
	for _, chunk := range q {
		n += len(chunk)
	}
	return n
}

func (q queue) all() iter.Seq[packet] {
	return func(yield func(packet) bool) {
		for _, chunk := range q {
			for _, p := range chunk {
				if !yield(p) {
					return
				}
			}
		}
	}
}

func (q queue) push(p packet) queue {
	var chunk []packet
	if last := len(q) - 1; last >= 0 && len(q[last]) < chunkSize {
		q, chunk = q[:last], q[last]
	}
	return slices.Concat(q, queue{slices.Concat(chunk, []packet{p})})
}

// drop is the queue without its first n packets.
func (q queue) drop(n int) queue {
	for n > 0 && n >= len(q[0]) {
		q, n = q[1:], n-len(q[0])
	}
	if n == 0 {
		return q
	}
	return slices.Concat(queue{q[0][n:]}, q[1:])
}
