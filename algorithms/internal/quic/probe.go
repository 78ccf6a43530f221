package quic

import "github.com/tcpcheck/tcpcheck/model"

// probePackets is the most that §6.2.4 allows.
const probePackets = 2

// Prober picks the data for a probe when there is nothing new to send. §6.2.4 leaves that open.
type Prober interface {
	// Repeat returns one of the candidates, and the packets that are in flight from then on.
	Repeat(candidates model.Ranges, flight Flight) (model.Seq, Flight)
}

// OldestData repeats the oldest data. The packets that carried it stay in flight: a probe timeout is no loss (§6.2).
type OldestData struct{}

func (OldestData) Repeat(candidates model.Ranges, flight Flight) (model.Seq, Flight) {
	return candidates.Lowest().Start, flight
}

// probe is the probe timeout of A.9. cwnd does not hold its packets back (§7.5).
func (t *step) probe() {
	t.cite("RFC 9002 §6.2.4")
	candidates := t.stream.unacknowledged()
	for range probePackets {
		if t.sendNext() || candidates.Empty() || t.event.Blocked {
			continue
		}
		for _, sent := range t.out.Packets {
			candidates = candidates.Remove(sent)
		}
		if !candidates.Empty() {
			var data model.Seq
			data, t.flight = t.prober.Repeat(candidates, t.flight)
			t.stream.probed = t.stream.probed.Add(model.One(data))
			t.send(data)
		}
	}
	if len(t.out.Packets) == 0 && t.stream.advanced {
		t.send(t.stream.oldest - 1) // stands for a PING, since the model has no packet without data
	}
	t.ptoCount, t.out.BacksOff = min(t.ptoCount+1, 2), true
}
