package algorithms_test

import (
	"fmt"
	"testing"

	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/model"
)

// BenchmarkStep shows that the cost of an ACK does not grow with the window.
func BenchmarkStep(b *testing.B) {
	for _, window := range []int{8, 20_000} {
		b.Run(fmt.Sprintf("newreno/window=%d", window), func(b *testing.B) {
			sender := algorithms.PartsOf("newreno").New(model.Opening{Window: window, Cwnd: window, Ssthresh: window})
			sender, _ = sender.Step(model.Event{Kind: model.Write, Written: model.Endless})
			for next := model.First + 1; b.Loop(); next++ {
				sender, _ = sender.Step(model.Event{Kind: model.AckArrival, Ack: model.Ack{Next: next}})
			}
		})
	}
}
