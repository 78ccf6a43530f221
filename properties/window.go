package properties

import (
	"math/bits"

	"github.com/tcpcheck/tcpcheck/model"
)

// numbers is a set of the 64 sequence numbers from the oldest unacknowledged one on.
type numbers uint64

// numbersOf is the part of span that is outstanding after the step's event.
func numbersOf(s *model.Step, span model.Span) numbers {
	from, to := uint(max(span.Start-s.Oldest, 0)), uint(max(span.End-s.Oldest, 0))
	return (1<<to - 1) &^ (1<<from - 1)
}

// advance drops what the step's ACK covers.
func (n numbers) advance(s *model.Step) numbers { return n >> uint(s.Oldest-s.Outstanding.Start) }

func (n numbers) count() int      { return bits.OnesCount64(uint64(n)) }
func (n numbers) hasOldest() bool { return n&1 != 0 }

// sackedBy is what the step's ACK has blocks for.
func sackedBy(s *model.Step) (sacked numbers) {
	for block := range s.Event.Ack.Sack.All() {
		sacked |= numbersOf(s, block)
	}
	return sacked
}

// reports is what the ACKs that reached the sender have said about data above the oldest segment.
type reports struct {
	sacked numbers
	// duplicates counts duplicate ACKs where there are no blocks, less the segments that later ACKs showed them to be for.
	duplicates uint8
}

func (r reports) observe(s *model.Step) reports {
	r.sacked = r.sacked.advance(s) | sackedBy(s)
	switch {
	case s.Options.SACK || s.Options.PacketNumbers:
	case s.DuplicateAck():
		r.duplicates = uint8(min(int(r.duplicates)+1, s.Window+2))
	case s.Oldest == s.Outstanding.End:
		r.duplicates = 0
	case s.Advanced():
		r.duplicates = uint8(max(int(r.duplicates)-s.Segments(int(s.Oldest-s.Outstanding.Start))+1, 0))
	}
	return r
}
