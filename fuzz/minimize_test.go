package fuzz_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/fuzz"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/properties"
)

// BenchmarkMinimize takes traces at window 64 whose first fault comes after 1,000 steps.
func BenchmarkMinimize(b *testing.B) {
	frto, err := algorithms.Variant("frto")
	require.NoError(b, err)
	p := properties.NoSpuriousFastRetransmit()
	for _, budget := range []model.Faults{{model.Loss: 6}, {model.Loss: 3, model.AckLoss: 2, model.Spike: 2}} {
		b.Run(budget.Short(), func(b *testing.B) {
			plan := fuzz.Plan{Cwnd: 64, Calm: 1000, Steps: 2000, Odds: slices.Repeat([]int{3}, 7)}
			for seed := range uint64(1000) {
				scenario, broken, err := fuzz.Walk(frto, []model.Property{p}, model.Bounds{Window: 64, Faults: budget}, plan,
					rand.New(rand.NewPCG(seed, 0)).IntN)
				if require.NoError(b, err); len(broken) == 0 {
					continue
				}
				for b.Loop() {
					run, size, err := fuzz.Minimize(b.Context(), frto, p, scenario, tcpcheck.Options{})
					require.NoError(b, err)
					b.Logf("%v\nto %v (%s)", scenario, run.Scenario, size)
				}
				return
			}
			b.Fatal("no run broke the property")
		})
	}
}
