package counterexamples_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/properties"
)

func play(t *testing.T, variant string, p model.Property, line string) *counterexamples.Run {
	t.Helper()
	scenario, err := counterexamples.ParseScenario(line, model.Bounds{})
	require.NoError(t, err)
	run, err := counterexamples.Play(algorithms.PartsOf(variant).Variant(model.Variant{Name: variant}), p, scenario)
	require.NoError(t, err)
	return run
}

func TestMinimizeFindsTheExactSmallestTrace(t *testing.T) {
	long := play(t, "newreno", properties.NoGoBackN(), "window=30 cwnd=20 ssthresh=20 steps=400 3:lose-ack 9:duplicate 300:timeout")
	require.NotEmpty(t, long.Violation)
	const smallest = "window=2 cwnd=2 ssthresh=2 steps=3 2:timeout"
	for _, c := range []struct {
		options explorer.Options
		size    counterexamples.Size
	}{{explorer.Options{}, counterexamples.Proven}, {explorer.Options{MaxStates: 1}, counterexamples.Unshrinkable}} {
		run, size, err := counterexamples.Minimize(t.Context(), long, c.options)
		require.NoError(t, err)
		assert.Equal(t, smallest, run.Scenario.String())
		assert.Equal(t, c.size, size)
	}
}

func TestMinimizeRefusesARunThatBreaksNothing(t *testing.T) {
	run := play(t, "frto", properties.NoGoBackN(), "window=2 cwnd=2 ssthresh=2 steps=3 2:timeout")
	_, _, err := counterexamples.Minimize(t.Context(), run, explorer.Options{})
	assert.ErrorContains(t, err, "nothing to minimise")
}
