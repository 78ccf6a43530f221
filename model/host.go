package model

import (
	"errors"
	"fmt"
)

// maxBurst is far more than any window allows, so only a runaway sender gets there.
const maxBurst = 4 * MaxWindow

// host is a sender together with what its machine keeps for it.
type host struct {
	sender  Sender
	running Timer
	// written is the end of the data so far, or zero before the first step. end is that of the whole stream.
	written, end Seq
}

func newHost(v Variant, bounds Bounds, opening Opening) (host, error) {
	if v.New == nil {
		return host{}, fmt.Errorf("the variant %q has no New function", v.Name)
	}
	if unit := v.Options.Unit(); opening.Window*unit > MaxWindow {
		return host{}, fmt.Errorf("window must be at most %d for segments of %d parts", MaxWindow/unit, unit)
	}
	h := host{sender: v.New(opening), end: Endless}
	if bounds.Segments > 0 {
		h.end = First + Seq(bounds.Segments*v.Options.Unit())
	}
	if h.sender == nil {
		return h, fmt.Errorf("the New function of the variant %q returned nil", v.Name)
	}
	return h, nil
}

// handle runs the sender's step. oldest is the oldest unacknowledged number, with the event counted.
func (h host) handle(event Event, oldest Seq) (host, *Exchange, error) {
	x := &Exchange{Event: event, Before: h.sender.Status()}
	if h.sender, x.Output = h.sender.Step(event); h.sender == nil {
		return h, nil, errors.New("the sender's Step returned a nil sender")
	}
	x.After = h.sender.Status()
	switch {
	case event.Timer == RetransmitTimer:
		x.Cut = Timeout
	case x.After.Phase == FastRecovery && x.Before.Phase != FastRecovery:
		x.Cut = FastRetransmit
	}
	if event.Kind == Write {
		h.written = event.Written
	}
	x.WereRunning = h.running &^ event.Timer
	h.running = (x.WereRunning&^x.Stop | x.Start) & allTimers
	x.Running, x.Written = h.running, h.written
	return h, x, h.checkPackets(x.Packets, oldest)
}

func (h host) checkPackets(packets []Span, oldest Seq) error {
	if len(packets) > maxBurst {
		return fmt.Errorf("the sender sent %d packets in one step; the path takes at most %d", len(packets), maxBurst)
	}
	for _, p := range packets {
		switch {
		case p.Len() == 0:
			return errors.New("the sender sent a packet with no data")
		case p.End > h.written || p.Start < First-MaxWindow:
			return errors.New("the sender sent data that the application never wrote")
		case p.End > oldest+MaxWindow:
			return fmt.Errorf("the sender sent data more than %d past the oldest unacknowledged segment", MaxWindow)
		}
	}
	return nil
}
