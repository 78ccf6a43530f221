package model

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tcpcheck/tcpcheck/model/internal/plain"
)

// A learner runs each of its first steps several times, and after those one in a few.
const (
	alwaysChecked = 2_000
	thenOneIn     = 32
)

// stepPurely refuses a step that writes to the value it started from, or that gives two answers to one event. Either
// would corrupt the table unseen.
func (l *learner) stepPurely(from *node, event Event, oldest Seq) (host, *Exchange, error) {
	if err := l.remember(&from.host.sender); err != nil {
		return host{}, nil, err
	}
	h, x := from.host.handle(l.rules, event, oldest)
	if field := l.differsIn(&from.host.sender); field != "" {
		return h, x, fmt.Errorf("on %q, Step changed %s in the value that it was called on; "+
			"copy a slice before writing to it", event, field)
	}
	if l.steps++; l.steps > alwaysChecked && l.steps%thenOneIn != 0 {
		return h, x, nil
	}
	if err := l.remember(&h.sender); err != nil {
		return h, x, err
	}
	again, y := from.host.handle(l.rules, event, oldest)
	field := l.differsIn(&again.sender)
	if field == "" && !reflect.DeepEqual(x, y) {
		field = "what it sends or reports"
	}
	if field != "" {
		return h, x, fmt.Errorf("the step is not deterministic: run twice on %q from %+v, it differs in %s; "+
			"it must not use a clock, random numbers, a map's order or a global variable", event, from.host.sender, field)
	}
	return h, x, l.checkShifted(from.host, x, oldest)
}

// checkShifted takes the step once more, further along the stream. Renumbering is sound only if that is all the same.
func (l *learner) checkShifted(h host, want *Exchange, oldest Seq) error {
	const by = -1009
	if firstStep := h.written == 0; firstStep || want.Failure != "" || plain.Take(l.image, &h.sender) != nil {
		return nil
	}
	shiftImage(l.image, by)
	h.sender, h.written, h.end = plain.Rebuild(l.image, h.sender), shifted(h.written, by), shifted(h.end, by)
	h, got := h.handle(l.rules, want.Event.shifted(by), shifted(oldest, by))

	field := "what it sends or reports"
	got.Event, got.Written, got.Rules, got.Packets = want.Event, want.Written, want.Rules, shiftedSpans(got.Packets, -by)
	if plain.Take(l.image, &h.sender) == nil && reflect.DeepEqual(got, want) {
		shiftImage(l.image, -by)
		h.sender = plain.Rebuild(l.image, h.sender)
		field = l.differsIn(&h.sender)
	}
	if field == "" {
		return nil
	}
	return fmt.Errorf("on %q, %s depends on where in the stream the step happens; a rule may use only the order and "+
		"distance of sequence numbers, so keep each as a model.Seq, and compare none with a constant such as model.First",
		want.Event, field)
}

func (l *learner) remember(sender *Sender) error {
	err := plain.Take(l.image, sender)
	l.remembered = append(l.remembered[:0], l.image.Words...)
	return err
}

// differsIn names the first field in which a sender differs from the remembered one.
func (l *learner) differsIn(sender *Sender) string {
	if plain.Take(l.image, sender) != nil {
		return "its type"
	}
	if slices.Equal(l.remembered, l.image.Words) {
		return ""
	}
	at := 0
	for at < min(len(l.remembered), len(l.image.Words))-1 && l.remembered[at] == l.image.Words[at] {
		at++
	}
	return plain.Fields(l.image, sender)[at]
}
