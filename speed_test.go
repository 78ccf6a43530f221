package tcpcheck_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
)

// BenchmarkCheck is for profiling. bench/ compares the same questions with SPIN.
func BenchmarkCheck(b *testing.B) {
	for _, q := range []struct {
		variant, property string
		window            int
	}{
		{"newreno", "no-spurious-fast-retransmit", 12}, {"frto", "detection-sound", 12},
		{"frto-sack", "detection-sound", 8}, {"rack-tlp", "window-respected", 6},
	} {
		b.Run(q.variant, func(b *testing.B) {
			var result tcpcheck.Result
			for b.Loop() {
				result = check(b, q.variant, q.property, window(b, q.window, "3L+2A+3S"))
				require.Equal(b, tcpcheck.Holds, result.Verdict)
			}
			b.ReportMetric(float64(result.States), "states")
			b.ReportMetric(float64(result.Transitions), "transitions")
		})
	}
}
