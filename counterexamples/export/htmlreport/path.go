package htmlreport

import (
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// path follows what is under way. The model has the receiver answer a packet as it is sent, so a packet and its ACK
// are one thing here.
type path struct {
	packets []model.Transmission // by number, from 0
	acks    []model.Arrival
	// held and delayed are the numbers of a packet that is held back, and of one whose ACK the receiver delays.
	held, delayed int32
}

func (p *path) name(packet int32) string {
	if sent := p.packets[packet-1]; sent.Retransmission {
		return sent.Span.String() + " again"
	}
	return p.packets[packet-1].Span.String()
}

// after takes the next step, and lists what is under way then, oldest first.
func (p *path) after(s *model.Step) []string {
	for _, sent := range s.Sent {
		if p.packets = append(p.packets, sent); sent.Held {
			p.held = int32(len(p.packets))
		}
	}
	for _, arrival := range s.Arrivals {
		p.arrive(arrival)
	}
	if s.Event.Kind == model.AckArrival {
		p.hear(s)
	}
	var items []string
	for _, a := range p.acks {
		item := a.Ack.String()
		if a.Packet != 0 {
			item = p.name(a.Packet) + " → " + item
		}
		if a.AckHeld {
			item += ", held back"
		}
		items = append(items, item)
	}
	if p.delayed != 0 {
		items = append(items, p.name(p.delayed)+" → ack delayed")
	}
	if p.held != 0 {
		items = append(items, p.name(p.held)+", held back")
	}
	return items
}

func (p *path) arrive(a model.Arrival) {
	if a.Packet == p.held {
		p.held = 0
	}
	switch {
	case a.Reneged:
	case a.Ack.Next == 0:
		p.delayed = a.Packet
	case a.AckLost:
		p.delayed = 0
	default:
		p.delayed, p.acks = 0, append(p.acks, a)
	}
}

// hear takes the step's ACK off the path. Of ACKs that read alike, it is the one for the packet that the step names.
func (p *path) hear(s *model.Step) {
	for _, packet := range []int32{s.Answers.Packet, 0} {
		i := slices.IndexFunc(p.acks, func(a model.Arrival) bool { return a.Packet == packet && a.Ack.String() == s.Event.Ack.String() })
		if i >= 0 {
			p.acks = slices.Delete(p.acks, i, i+1)
			return
		}
	}
}
