package model

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tcpcheck/tcpcheck/model/internal/plain"
)

// A learner runs each of its first steps twice, and after those one in a few.
const (
	alwaysTwice = 4_000
	thenOneIn   = 16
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
	if l.steps++; l.steps > alwaysTwice && l.steps%thenOneIn != 0 {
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
	return h, x, nil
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
