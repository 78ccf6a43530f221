package simulator

import "github.com/tcpcheck/tcpcheck/model"

// source cuts an application's bytes into the segments that a sender numbers. A short segment takes as many numbers as
// it needs, and at least one, so windows count packets as Linux's do.
type source struct {
	mss, unit int64
	// ready is the end of what the sender may have. end is that of the whole stream, or model.Endless.
	ready, end model.Seq
	// bulkBytes is the length of a finite bulk transfer.
	bulkBytes int64

	// offsets has the byte at which each number starts, and one more. It is nil for a bulk transfer.
	offsets []int64
	// held is the bytes that are in no segment yet. shortEnd is the end of the latest short segment.
	held     int64
	shortEnd model.Seq
}

func newSource(f Flow, mss int) source {
	s := source{mss: int64(mss), unit: int64(f.Variant.Options.Unit()), ready: model.Endless, end: model.Endless, bulkBytes: f.Bytes}
	if f.Bytes > 0 {
		s.end = model.First + model.Seq(s.numbers(f.Bytes))
		s.ready = s.end
	} else if f.Bursts.Writes > 0 {
		s.ready, s.offsets = model.First, []int64{0}
	}
	return s
}

func (s *source) numbers(bytes int64) int64 { return (bytes*s.unit + s.mss - 1) / s.mss }

// offset is how many bytes come before a number.
func (s *source) offset(n model.Seq) int64 {
	switch {
	case s.offsets != nil:
		return s.offsets[n-model.First]
	case n == s.end:
		return s.bulkBytes
	case s.unit == 1: // spares a division for each packet
		return int64(n-model.First) * s.mss
	}
	return int64(n-model.First) * s.mss / s.unit
}

// write adds bytes, which may be none, and makes segments of all that need not wait. Nagle's rule has Minshall's form,
// as in Linux: only a short segment holds up another.
func (s *source) write(bytes int, nagle bool, oldest model.Seq) {
	for s.held += int64(bytes); s.held >= s.mss; {
		s.cut(s.mss)
	}
	if s.held > 0 && (!nagle || oldest >= s.shortEnd) {
		s.cut(s.held)
		s.shortEnd = s.ready
	}
}

func (s *source) cut(bytes int64) {
	start, numbers := s.offsets[len(s.offsets)-1], s.numbers(bytes)
	for i := range numbers {
		s.offsets = append(s.offsets, start+bytes*(i+1)/numbers)
	}
	s.ready, s.held = s.ready+model.Seq(numbers), s.held-bytes
}
