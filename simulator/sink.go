package simulator

import (
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

// sink is a flow's receiving end: the receiver, and when it answers.
type sink struct {
	receiver
	flow     *flow
	ackAlarm *alarm
	arrivals int
	// gap is the smoothed time between arrivals.
	gap, lastArrival time.Duration
	aborted          bool
}

func (s *sink) arrive(p *packet) {
	f, w := s.flow, s.flow.world
	switch {
	case s.aborted:
		f.stats.Wasted++
		s.reset()
		return
	case p.kind == synPacket:
		answer := w.newPacket(synAckPacket, f, f.header)
		answer.reply = reply{echoed: p.sent, window: w.shareOf(f)}
		w.acks.send(answer)
		return
	}
	known := s.known(p.data)
	if known == p.data {
		f.stats.Wasted++
	}
	delay := s.ackDelay()
	delays := delay > 0 && s.mayDelay(p.data) && !p.marked && p.data.End != f.source.end // a FIN is answered at once
	s.receiver = s.receive(&p.segment, &f.Variant.Options, w.Receiver.EchoDuplicates)
	if delays {
		w.set(s.ackAlarm, w.now+delay)
	} else {
		s.sendAck(p.data, known)
	}
}

// ackDelay counts an arrival, and says how long its ACK may wait (Sarolahti's dissertation §3.3.3).
func (s *sink) ackDelay() time.Duration {
	w := s.flow.world
	delay := w.Receiver.AckDelay
	if w.Receiver.AdaptiveDelay {
		if s.arrivals == 0 {
			s.gap = delay
		} else {
			s.gap += (min(w.now-s.lastArrival, delay) - s.gap) / 2
		}
		s.lastArrival, delay = w.now, min(2*s.gap, delay)
	}
	if s.arrivals++; s.arrivals <= w.Receiver.QuickAcks {
		return 0
	}
	return delay
}

func (s *sink) sendDelayedAck() { s.sendAck(model.Span{}, model.Span{}) }

func (s *sink) sendAck(latest, known model.Span) {
	f, w := s.flow, s.flow.world
	p := w.newPacket(ackPacket, f, f.header)
	s.acknowledge(&p.reply, &f.Variant.Options, sackRoom(f.timestamps), latest, known)
	if blocks := min(p.reply.Sack.Blocks()+min(p.reply.DSack.Len(), 1), sackRoom(false)); blocks > 0 {
		p.bytes += 4 + 8*blocks
	}
	p.reply.window, s.owesAck, s.ackAlarm.due = w.shareOf(f), false, never
	f.stats.Acks++
	w.acks.send(p)
}

func (s *sink) abort() {
	if !s.flow.done {
		s.aborted, s.ackAlarm.due = true, never
		s.reset()
	}
}

func (s *sink) reset() {
	w := s.flow.world
	w.acks.send(w.newPacket(resetPacket, s.flow, headerBytes))
}

// shareOf is the window that a flow is offered, in segments.
func (w *world) shareOf(f *flow) int {
	if w.Receiver.Share == 0 {
		return f.window
	}
	product := float64(w.data.Rate) / 8 * (w.data.Delay + w.acks.Delay).Seconds()
	share := w.Receiver.Share * product * float64(f.priority()) / float64(max(w.priorities, 1))
	return min(max(int(share)/f.mss, 1), f.window)
}
