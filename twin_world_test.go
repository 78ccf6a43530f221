package tcpcheck_test

import (
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// world is the model once more, as plainly as it can be said and with none of its code: packets wait in a queue, the
// receiver takes steps of its own, numbers are never shifted, and the ground truth is read off what happened.
type world struct {
	sender  model.Sender
	watch   model.Watch
	running model.Timer
	stamp   model.Stamp
	spent   model.Faults

	oldest, unsent model.Seq
	data           []copyOnPath
	held           []copyOnPath // at most one
	overtaken      int
	acks           []ackOnPath

	has  [32]bool // by segment number
	echo model.Stamp

	sent, notDropped, arrived, heardOf int
	everHeld                           [32]bool
	sentAtTimeout                      int // -1 once an ACK has advanced
	unsentAtTimeout                    model.Seq
}

type copyOnPath struct {
	data                model.Span
	stamp               model.Stamp
	number              int
	selfInflicted, echo bool // echo: the path made this copy
}

type ackOnPath struct {
	ack     model.Ack
	answers copyOnPath
	arrived int
}

// outcome is a world after one move.
type outcome struct {
	world
	finding model.Finding
	isStep  bool
}

type laws struct {
	bounds  model.Bounds
	options model.Options
}

func (l laws) start(v model.Variant, p model.Property, opening model.Opening) []outcome {
	w := world{
		sender: v.New(opening), watch: p.Watch, stamp: model.Handshake + 1, echo: model.Handshake,
		oldest: model.First, unsent: model.First, sentAtTimeout: -1,
	}
	return l.step(w, w.before(), model.Event{Kind: model.Write, Written: model.Segment(l.bounds.Segments + 1)})
}

func (l laws) spend(w world, fault model.Fault) (world, bool) {
	w.spent[fault]++
	return w, w.spent.Within(l.bounds.Faults)
}

func (l laws) moves(w world) (all []outcome) {
	if len(w.held) > 0 {
		all = append(all, outcome{world: w.release()})
	}
	if len(w.data) > 0 {
		for _, next := range l.receive(w) {
			all = append(all, outcome{world: next})
		}
	}
	if len(w.acks) > 0 {
		all = append(all, l.hear(w)...)
	}
	for timer := model.RetransmitTimer; timer <= model.PacingTimer; timer <<= 1 {
		if w.running&timer != 0 {
			all = append(all, l.expire(w, timer)...)
		}
	}
	return all
}

func (w world) release() world {
	w.data, w.held, w.overtaken = slices.Concat(w.data, w.held), nil, 0
	return w
}

func (w world) expected() model.Seq {
	return model.Segment(1 + slices.Index(w.has[1:], false))
}

func (l laws) receive(w world) []world {
	packet, before := w.data[0], w.expected()
	w.data = w.data[1:]
	for s := packet.data.Start; s < packet.data.End; s++ {
		w.has[s.Number()] = true
	}
	if w.expected() > before && packet.stamp > w.echo {
		w.echo = packet.stamp
	}
	if !packet.echo {
		w.arrived++
	}
	ack := model.Ack{Next: w.expected()}
	if l.options.Timestamps {
		ack.Echo = w.echo
	}
	var all []world
	if lost, ok := l.spend(w, model.AckLoss); ok {
		all = append(all, lost)
	}
	w.acks = append(slices.Clone(w.acks), ackOnPath{ack, packet, w.arrived})
	return append(all, w)
}

func (w world) live(s model.Seq) bool {
	return w.has[s.Number()] ||
		slices.ContainsFunc(slices.Concat(w.data, w.held), func(c copyOnPath) bool { return c.data.Contains(s) })
}

func (w world) before() model.Step {
	missing := model.First
	for w.live(missing) {
		missing++
	}
	return model.Step{Outstanding: model.Span{Start: w.oldest, End: w.unsent}, Missing: missing, LoadBefore: w.notDropped - w.heardOf}
}

func (l laws) hear(w world) []outcome {
	step, a := w.before(), w.acks[0]
	w.acks, w.heardOf = w.acks[1:], max(w.heardOf, a.arrived)
	step.Answers = model.Origin{BeforeTimeout: a.answers.number <= w.sentAtTimeout, NeedlessAfterTimeout: a.answers.selfInflicted}
	if a.ack.Next > w.oldest {
		w.oldest, w.sentAtTimeout = a.ack.Next, -1
	}
	return l.step(w, step, model.Event{Kind: model.AckArrival, Ack: a.ack})
}

func (l laws) expire(w world, timer model.Timer) []outcome {
	if timer <= model.ProbeTimer && len(w.data)+len(w.held)+len(w.acks) > 0 {
		var ok bool
		if w, ok = l.spend(w, model.Spike); !ok {
			return nil
		}
	}
	if timer == model.RetransmitTimer {
		if w.unsentAtTimeout = w.unsent; w.sentAtTimeout < 0 {
			w.sentAtTimeout = w.sent
		}
	}
	return l.step(w, w.before(), model.Event{Kind: model.Expiry, Timer: timer})
}

func (l laws) step(w world, step model.Step, event model.Event) []outcome {
	event.Stamp = w.stamp
	x := &model.Exchange{Event: event, Before: w.sender.Status()}
	w.sender, x.Output = w.sender.Step(event)
	x.After = w.sender.Status()
	w.running = w.running&^event.Timer&^x.Stop | x.Start
	w.stamp += model.Stamp(len(x.Packets) + 1)
	x.Running, step.Exchange, step.Oldest = w.running, x, w.oldest
	return l.send(w, step)
}

// send gives the step's next packet each of its fates.
func (l laws) send(w world, step model.Step) (all []outcome) {
	if len(step.Sent) == len(step.Packets) {
		step.LoadAfter = w.notDropped - w.heardOf
		var finding model.Finding
		w.watch, finding = w.watch.Observe(&step)
		return []outcome{{w, finding, true}}
	}
	if len(w.held) > 0 {
		all = l.send(w.release(), step)
	}
	data := step.Packets[len(step.Sent)]
	sent := model.Transmission{Span: data, Retransmission: data.Start < w.unsent, Needless: data.Start < w.unsent}
	for s := data.Start; s < min(data.End, w.unsent); s++ {
		sent.Needless = sent.Needless && w.live(s)
		sent.OnceHeld = sent.OnceHeld || w.everHeld[s.Number()] && s >= w.oldest
	}
	w.sent++
	w.unsent = max(w.unsent, data.End)
	packet := copyOnPath{data, step.Event.Stamp + model.Stamp(len(step.Sent)), w.sent, sent.Needless && w.oldest < w.unsentAtTimeout, false}
	goOn := func(w world, lost, held, duplicated bool) {
		next, fate := step, sent
		fate.Lost, fate.Held, fate.Duplicated = lost, held, duplicated
		next.Sent = append(slices.Clone(step.Sent), fate)
		all = append(all, l.send(w, next)...)
	}

	if lost, ok := l.spend(w, model.Loss); ok {
		goOn(lost, true, false, false)
	}
	w.notDropped++
	if held, ok := l.spend(w, model.Reorder); ok && len(w.held) == 0 {
		held.held = []copyOnPath{packet}
		for s := data.Start; s < data.End; s++ {
			held.everHeld[s.Number()] = true
		}
		goOn(held, false, true, false)
	}
	if twice, ok := l.spend(w, model.Duplicate); ok {
		again := packet
		again.echo = true
		goOn(l.enqueue(twice, packet, again), false, false, true)
	}
	goOn(l.enqueue(w, packet), false, false, false)
	return all
}

func (l laws) enqueue(w world, copies ...copyOnPath) world {
	w.data = slices.Concat(w.data, copies)
	if w.overtaken += len(w.held); w.overtaken == l.bounds.Window {
		return w.release()
	}
	return w
}
