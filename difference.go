package tcpcheck

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpcheck/tcpcheck/model"
)

// FirstDifference runs two variants side by side through every scenario. The verdict is [Holds] if they always send
// the same packets and run the same timers. If not, the counterexample is a run of the old one up to the first step at
// which they differ, and its Violation says how. The verdict is [Vacuous] if they cannot share a path.
func FirstDifference(ctx context.Context, oldOne, newOne model.Variant, bounds model.Bounds, options Options) (Result, error) {
	same := model.Property{Name: "same-packets", Ignores: model.AllTruth, Watch: model.Watching(sameness{})}
	a, b := oldOne.Options, newOne.Options
	if a.Unit() != b.Unit() || a.PacketNumbers != b.PacketNumbers {
		return Result{
			Variant: oldOne.Name, Property: same.Name, Bounds: bounds, Verdict: Vacuous,
			Reason: "the two number their packets differently, so they cannot be run side by side",
		}, nil
	}
	both := oldOne
	both.Options.SACK, both.Options.Timestamps, both.Options.ECN = a.SACK || b.SACK, a.Timestamps || b.Timestamps, a.ECN || b.ECN
	both.New = func(opening model.Opening) model.Sender {
		return pair{side{sender: oldOne.New(opening), options: a}, side{sender: newOne.New(opening), options: b}}
	}
	return Check(ctx, both, same, bounds, options)
}

// pair is a sender that acts as its old side does. Where the new side would not, it says so in place of its rules.
type pair struct{ old, new side }

type side struct {
	sender  model.Sender
	options model.Options
	running model.Timer
}

const differs = "Here they differ: "

func (p pair) Status() model.Status { return p.old.sender.Status() }

func (p pair) Step(event model.Event) (model.Sender, model.Output) {
	out, other := p.old.step(event), p.new.step(event)
	switch {
	case !slices.Equal(out.Packets, other.Packets):
		out.Rules = []string{fmt.Sprintf("%sthe old one sends %s, the new one %s.", differs, listed(out.Packets), listed(other.Packets))}
	case p.old.running != p.new.running || out.Start != other.Start:
		out.Rules = []string{differs + "they send the same, but do not start and stop the same timers."}
	case event.Timer != 0 && out.BacksOff != other.BacksOff:
		out.Rules = []string{differs + "they send the same, but only one of them backs its timer off."}
	}
	out.WindowReduced = out.WindowReduced || other.WindowReduced
	return p, out
}

// step hides from a side the options that only the other asked for.
func (s *side) step(event model.Event) (out model.Output) {
	if !s.options.SACK && !s.options.PacketNumbers {
		event.Ack.Sack, event.Ack.DSack = model.Ranges{}, model.Span{}
	}
	if !s.options.Timestamps && !s.options.PacketNumbers {
		event.Ack.Echo = 0
	}
	event.Ack.Congested = event.Ack.Congested && s.options.ECN
	s.sender, out = s.sender.Step(event)
	s.running = s.running&^event.Timer&^out.Stop | out.Start
	return out
}

func listed(packets []model.Span) string {
	if len(packets) == 0 {
		return "nothing"
	}
	return strings.Trim(fmt.Sprint(packets), "[]")
}

type sameness struct{}

func (m sameness) Observe(s *model.Step) (sameness, model.Finding) {
	if len(s.Rules) == 1 && strings.HasPrefix(s.Rules[0], differs) {
		return m, model.Violated("%s", s.Rules[0])
	}
	return m, model.Finding{Exercised: true}
}
