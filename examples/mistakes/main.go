// Mistakes has a variant for each common way to break the contract, to show what the checker says of it.
//
//	go run ./examples/mistakes check --variant endless --losses 1
package main

import (
	"math/rand/v2"
	"time"

	"github.com/tcpcheck/tcpcheck/cli"
	"github.com/tcpcheck/tcpcheck/model"
)

// stopAndWait sends one segment at a time, and is correct but for its flaw.
type stopAndWait struct {
	oldest model.Seq
	flaw   flaw
}

type flaw interface {
	after(model.Event, *model.Output) flaw
}

func (stopAndWait) Status() model.Status { return model.Status{Cwnd: 1, Ssthresh: 2} }

func (s stopAndWait) Step(e model.Event) (model.Sender, model.Output) {
	s.oldest = max(s.oldest, e.Ack.Next)
	out := model.Output{Packets: []model.Span{model.One(s.oldest)}, Start: model.RetransmitTimer}
	s.flaw = s.flaw.after(e, &out)
	return s, out
}

type (
	withPointer struct{ last *model.Event }
	withMap     struct{ seen map[model.Seq]bool }
	withSlice   struct{ counts []int }
	random      struct{ jitter int }
	endless     struct{ steps int }
	unwritten   struct{}
	hanging     struct{}
	panicking   struct{ timeouts int }
)

func (withPointer) after(e model.Event, _ *model.Output) flaw { return withPointer{&e} }
func (f withMap) after(e model.Event, _ *model.Output) flaw   { f.seen[e.Ack.Next] = true; return f }
func (f withSlice) after(model.Event, *model.Output) flaw     { f.counts[0]++; return f }
func (random) after(model.Event, *model.Output) flaw          { return random{rand.Int()} }
func (f endless) after(model.Event, *model.Output) flaw       { return endless{f.steps + 1} }

func (f unwritten) after(_ model.Event, out *model.Output) flaw {
	out.Packets[0] = model.One(1)
	return f
}

func (f hanging) after(e model.Event, _ *model.Output) flaw {
	for e.Kind == model.Expiry {
		time.Sleep(time.Second)
	}
	return f
}

func (f panicking) after(e model.Event, out *model.Output) flaw {
	if e.Kind == model.Expiry {
		out.BacksOff = []bool{true}[f.timeouts]
		f.timeouts++
	}
	return f
}

func with(name string, f flaw) model.Variant {
	return model.Variant{Name: name, New: func(model.Opening) model.Sender { return stopAndWait{model.First, f} }}
}

func main() {
	cli.Main(
		with("pointer", withPointer{}), with("map", withMap{map[model.Seq]bool{}}), with("slice", withSlice{[]int{0}}),
		with("random", random{}), with("endless", endless{}), with("unwritten", unwritten{}),
		with("hanging", hanging{}), with("panicking", panicking{}),
	)
}
