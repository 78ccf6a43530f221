package simulator_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/simulator"
)

// fixedWindow costs next to nothing, so that a benchmark with it shows the simulator's own share.
type fixedWindow struct{ unsent, written model.Seq }

func (s fixedWindow) Status() model.Status { return model.Status{Cwnd: 64} }

func (s fixedWindow) Step(e model.Event) (model.Sender, model.Output) {
	s.written = max(s.written, e.Written)
	out := model.Output{Start: model.RetransmitTimer}
	for ; s.unsent < min(max(e.Ack.Next, model.First)+64, s.written); s.unsent++ {
		out.Packets = append(out.Packets, model.One(s.unsent))
	}
	return s, out
}

// BenchmarkPackets counts data packets and ACKs, of a transfer with delayed ACKs that overflows its queue now and then.
func BenchmarkPackets(b *testing.B) {
	bare := model.Variant{Name: "simulator-alone", New: func(model.Opening) model.Sender { return fixedWindow{unsent: model.First} }}
	for _, v := range []model.Variant{variant(b, "newreno"), variant(b, "frto"), variant(b, "sack"), bare} {
		b.Run(v.Name, func(b *testing.B) {
			s := simulator.Defaults()
			s.Path.Data.Conditions = simulator.Conditions{Rate: 100e6, Delay: 5 * time.Millisecond}
			s.Path.Acks.Conditions = s.Path.Data.Conditions
			s.Receiver = simulator.Receiver{Window: simulator.Packets(1000), AckDelay: 40 * time.Millisecond}
			s.Host.InitialSsthresh, s.Flows = 64, []simulator.Flow{{Variant: v, Bytes: 200e6}}
			packets := 0
			for b.Loop() {
				result, err := simulator.Run(b.Context(), s, simulator.Seed{})
				require.NoError(b, err)
				packets += result.Flows[0].Segments + result.Flows[0].Acks
			}
			b.ReportMetric(float64(packets)/b.Elapsed().Seconds(), "packets/s")
			b.ReportMetric(float64(packets)/float64(b.N), "packets/op")
		})
	}
}
