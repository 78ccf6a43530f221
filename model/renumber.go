package model

import (
	"errors"
	"reflect"
	"slices"

	"github.com/tcpcheck/tcpcheck/model/internal/plain"
)

var plainTypes = plain.NewTypes(reflect.TypeFor[Seq](), reflect.TypeFor[Stamp]())

// shifted moves a number down as the stream advances. "Long ago" and "never" stay what they are.
func shifted(s, by Seq) Seq {
	if s < First/2 || s > Endless/2 {
		return s
	}
	return s - by
}

func shiftedSpans(spans []Span, by Seq) []Span {
	spans = slices.Clone(spans)
	for i, s := range spans {
		spans[i] = Span{shifted(s.Start, by), shifted(s.End, by)}
	}
	return spans
}

func (e Event) shifted(by Seq) Event {
	e.Written, e.Ack.Next = shifted(e.Written, by), shifted(e.Ack.Next, by)
	e.Ack.Sack, e.Ack.DSack = Ranges{shiftedSpans(e.Ack.Sack.spans, by)}, shiftedSpans([]Span{e.Ack.DSack}, by)[0]
	return e
}

func shiftImage(image *plain.Image, by Seq) {
	for _, at := range image.Sequences {
		image.Words[at] = int64(shifted(Seq(image.Words[at]), by))
	}
}

// renumberSequences shifts a sender's sequence numbers. Down to horizon below the oldest segment they keep their
// distances. Those further back keep their order, which is what makes the number of senders finite.
func renumberSequences(image *plain.Image, by, horizon Seq) {
	edge := int64(First - horizon)
	var beyond []int64
	shiftImage(image, by)
	for _, at := range image.Sequences {
		if s := image.Words[at]; s < edge && s >= int64(First/2) {
			beyond = append(beyond, s)
		}
	}
	slices.Sort(beyond)
	beyond = slices.Compact(beyond)
	for _, at := range image.Sequences {
		if rank, found := slices.BinarySearch(beyond, image.Words[at]); found {
			image.Words[at] = edge - int64(len(beyond)-rank)
		}
	}
}

// stampMap gives each stamp of a step its number in the next state. The stamps that the sender keeps become 2, 4, 6
// and so on. All that lie between two kept ones are alike to it, and become the odd number between.
type stampMap []Stamp

// renumberStamps renumbers a sender's stamps after a step whose stamps ran from first up to end. It also returns the
// first stamp of the next step.
func renumberStamps(image *plain.Image, first, end Stamp) (stampMap, Stamp, error) {
	kept := make([]bool, end)
	for _, at := range image.Stamps {
		switch s := Stamp(image.Words[at]); {
		case s < 0 || s >= end:
			return nil, 0, errors.New("the sender keeps a stamp that no packet has carried")
		case s < first && s%2 == 1:
			return nil, 0, errors.New("the sender keeps an echoed stamp that it did not keep when it sent that packet")
		default:
			kept[s] = true
		}
	}
	renumbered, gap := make(stampMap, end), Handshake
	for s := Handshake; s < end; s++ {
		if renumbered[s] = gap; kept[s] {
			renumbered[s]++
			gap += 2
		}
	}
	for _, at := range image.Stamps {
		image.Words[at] = int64(renumbered[image.Words[at]])
	}
	return renumbered, gap + 1, nil
}
