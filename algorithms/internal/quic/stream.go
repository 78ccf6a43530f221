package quic

import "github.com/tcpcheck/tcpcheck/model"

// stream is the state of the data, whichever packets carry it.
type stream struct {
	// window is the flow control limit, counted from oldest.
	window                  int
	oldest, unsent, written model.Seq
	// acked has arrived out of order, and lost waits to be sent again. probed was repeated by a probe, and so may be in
	// several packets at once.
	acked, lost, probed model.Ranges
	// advanced says that there is acknowledged data before oldest.
	advanced bool
}

func (s *stream) acknowledge(ack model.Ack) {
	s.oldest, s.advanced = max(s.oldest, ack.Next), s.advanced || ack.Next > s.oldest
	s.acked = s.acked.Union(ack.Sack).From(s.oldest)
	s.lost, s.probed = s.lost.From(s.oldest).Minus(s.acked), s.probed.From(s.oldest).Minus(s.acked)
}

func (s *stream) lose(data model.Seq) {
	if data == s.oldest || data > s.oldest && !s.acked.Contains(data) {
		s.lost = s.lost.Add(model.One(data))
	}
}

// next is the data to send next: what was lost comes first.
func (s *stream) next() (data model.Seq, ok bool) {
	if !s.lost.Empty() {
		return s.lost.Lowest().Start, true
	}
	return s.unsent, s.unsent < min(s.written, s.oldest+model.Seq(s.window))
}

func (s *stream) sent(data model.Seq) {
	s.lost, s.unsent = s.lost.Remove(model.One(data)), max(s.unsent, data+1)
}

// unacknowledged always has the oldest segment. That matters only if the receiver reneges, which QUIC forbids.
func (s *stream) unacknowledged() model.Ranges {
	return model.RangesOf(model.Span{Start: s.oldest, End: s.unsent}).Minus(s.acked.From(s.oldest + 1))
}
