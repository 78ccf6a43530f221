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
	started bool
	written Seq
}

func newHost(v Variant, opening Opening) (host, error) {
	if v.New == nil {
		return host{}, fmt.Errorf("the variant %q has no New function", v.Name)
	}
	h := host{sender: v.New(opening)}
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
		h.started, h.written = true, event.Written
	}
	h.running = (h.running&^event.Timer&^x.Stop | x.Start) & allTimers
	x.Running = h.running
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
