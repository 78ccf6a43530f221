package fuzz_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/fuzz"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/properties"
)

// BenchmarkMinimize takes a trace at window 64 whose first loss comes after 1,000 steps.
func BenchmarkMinimize(b *testing.B) {
	frto, err := algorithms.Variant("frto")
	require.NoError(b, err)
	scenario, err := counterexamples.ParseScenario("window=64 cwnd=64 ssthresh=64 steps=1136 "+
		"1002:lose 1006:lose 1020:lose 1021:lose 1068:lose 1126:timeout 1127:lose#2", model.Bounds{})
	require.NoError(b, err)
	for b.Loop() {
		run, _, err := fuzz.Minimize(b.Context(), frto, properties.NoSpuriousFastRetransmit(), scenario, tcpcheck.Options{})
		require.NoError(b, err)
		require.Len(b, run.Steps, 14)
	}
}
