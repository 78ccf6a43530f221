package counterexamples

import (
	"fmt"
	"strings"

	"github.com/tcpcheck/tcpcheck/model"
)

// Scene is one step in words and arrows. Every kind of drawing is made from these.
type Scene struct {
	// Notes say what the sender did and reported.
	Notes  []string
	Arrows []Arrow
}

// Arrow is a packet or an ACK on the path.
type Arrow struct {
	// Ack says that it runs from the receiver to the sender.
	Ack   bool
	Label string
	Fate  Fate
	// Needless marks a retransmission of data that was live.
	Needless bool
	// Reply is what the receiver does with a packet that arrives.
	Reply string
}

// Fate is what becomes of an arrow.
type Fate uint8

const (
	// Arrives is a packet or an ACK that gets through.
	Arrives Fate = iota
	// Late is a packet that gets through, but whose ACK comes only after a timer has expired.
	Late
	// Lost is one that is dropped.
	Lost
	// Held is one that the path holds back. Released is the rest of its way.
	Held
	Released
)

// Headline says who broke what, with which faults, from which opening.
func (r *Run) Headline() string {
	verb, o := "breaks", r.Scenario.Opening
	if r.Violation == "" {
		verb = "keeps"
	}
	return fmt.Sprintf("%v %s %s with %v (window %d, starting at cwnd %d and ssthresh %d)",
		r.Variant, verb, r.Property.Name, r.Faults, o.Window, o.Cwnd, o.Ssthresh)
}

// Story tells the run, one scene for each step.
func (r *Run) Story() []Scene {
	t := teller{late: r.latePackets(), packets: []model.Transmission{{}}}
	scenes := make([]Scene, len(r.Steps))
	for i, step := range r.Steps {
		scenes[i] = Scene{notes(step, i == 0), t.arrows(step)}
	}
	return scenes
}

// latePackets finds those whose ACK was still to come when a spike let a timer expire.
func (r *Run) latePackets() map[int32]bool {
	late, underWay := map[int32]bool{}, map[int32]bool{}
	for _, step := range r.Steps {
		delete(underWay, step.Answers.Packet)
		if step.Faults[model.Spike] > 0 {
			for packet := range underWay {
				late[packet] = true
			}
		}
		for _, arrival := range step.Arrivals {
			if !arrival.AckLost {
				underWay[arrival.Packet] = true
			}
		}
	}
	return late
}

func notes(s *model.Step, first bool) []string {
	var notes []string
	if s.Event.Kind == model.Expiry {
		note := strings.ToUpper(s.Event.Timer.String()) + " TIMER"
		if s.Event.Timer == model.RetransmitTimer {
			note = "TIMEOUT"
		}
		if s.Faults[model.Spike] > 0 {
			note += " (delay spike)"
		}
		notes = append(notes, note)
	}
	if s.Spurious != model.NoCut {
		notes = append(notes, s.Spurious.String()+" declared spurious")
	}
	if s.IsUndo() {
		notes = append(notes, "UNDO")
	}
	if s.Cut != model.NoCut && s.Cut != model.Timeout {
		notes = append(notes, strings.ToUpper(s.Cut.String()))
	} else if s.Before.Phase != model.Open && s.After.Phase == model.Open && s.Spurious == model.NoCut {
		notes = append(notes, "recovery ends")
	}
	var windows []string
	if first || s.After.Cwnd != s.Before.Cwnd {
		windows = append(windows, fmt.Sprintf("cwnd %d", s.After.Cwnd))
	}
	if first || s.After.Ssthresh != s.Before.Ssthresh {
		windows = append(windows, fmt.Sprintf("ssthresh %d", s.After.Ssthresh))
	}
	if len(windows) > 0 {
		notes = append(notes, strings.Join(windows, ", "))
	}
	return notes
}

// teller keeps what is needed to name packets across steps.
type teller struct {
	late    map[int32]bool
	packets []model.Transmission // by number, from 1
}

func (t *teller) name(packet int32) string {
	if t.packets[packet].Retransmission {
		return t.packets[packet].Span.String() + " again"
	}
	return t.packets[packet].Span.String()
}

func (t *teller) arrows(s *model.Step) []Arrow {
	first := int32(len(t.packets))
	t.packets = append(t.packets, s.Sent...)
	next := first // the step's first packet that is not drawn yet
	var arrows []Arrow
	drawUpTo := func(end int32) {
		for ; next < end; next++ {
			fate := Lost
			if t.packets[next].Held {
				fate = Held
			}
			arrows = append(arrows, Arrow{Label: t.name(next), Fate: fate, Needless: t.packets[next].Needless})
		}
	}
	heard := s.Event.Kind != model.AckArrival
	hear := func() {
		if !heard {
			arrows, heard = append(arrows, t.ackArrow(s)), true
		}
	}
	for _, arrival := range s.Arrivals {
		if arrival.SentBefore >= 0 {
			hear()
			drawUpTo(first + int32(arrival.SentBefore))
		}
		arrows = append(arrows, t.arrivalArrow(arrival, arrival.Packet < next))
		next = max(next, arrival.Packet+1)
	}
	hear()
	drawUpTo(int32(len(t.packets)))
	return arrows
}

func (t *teller) ackArrow(s *model.Step) Arrow {
	label := s.Event.Ack.String()
	if s.DuplicateAck() {
		label = "dup " + label
	}
	return Arrow{Ack: true, Label: fmt.Sprintf("%s (for %s)", label, t.name(s.Answers.Packet))}
}

func (t *teller) arrivalArrow(arrival model.Arrival, drawnBefore bool) Arrow {
	sent := t.packets[arrival.Packet]
	arrow := Arrow{Label: t.name(arrival.Packet), Needless: sent.Needless, Reply: arrival.Ack.String()}
	switch {
	case sent.Held:
		arrow.Fate = Released
	case drawnBefore:
		arrow.Label += ", duplicated"
	case t.late[arrival.Packet]:
		arrow.Fate = Late
	}
	if arrival.Known {
		arrow.Reply = "had it; " + arrow.Reply
	}
	if arrival.AckLost {
		arrow.Reply += " ✗ lost"
	}
	return arrow
}
