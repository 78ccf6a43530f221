package main

import (
	"flag"
	"log"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/model"
)

// TestMain fixes rapid's seed, unless the command line gives another.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func TestTheExampleIsTheStockRepair(t *testing.T) {
	stock, err := algorithms.Variant("frto-guarded")
	require.NoError(t, err)
	for _, promise := range variant.Promises {
		bounds := model.Bounds{Window: 8, Faults: promise.Budget}
		result, err := tcpcheck.FirstDifference(t.Context(), stock, variant, bounds, tcpcheck.Options{})
		require.NoError(t, err)
		assert.Equal(t, tcpcheck.Holds, result.Verdict, bounds)
	}
}

func TestCoverageShowsWhetherTheRuleFired(t *testing.T) {
	p, err := tcpcheck.Stock().Property("detection-sound")
	require.NoError(t, err)
	for losses, fired := range map[uint8]bool{1: false, 2: true} {
		checker, err := tcpcheck.NewChecker(variant, model.Bounds{Window: 4, Faults: model.Faults{model.Loss: losses}}, tcpcheck.Options{})
		require.NoError(t, err)
		_, err = checker.Check(t.Context(), p)
		require.NoError(t, err)
		assert.Contains(t, checker.Cover(nil).Parts,
			tcpcheck.PartCoverage{Part: "Detector: guarded", Rules: map[string]bool{"raise recover": fired}})
	}
}
