package tcpcheck_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
)

// BenchmarkCheck is for profiling. bench/ compares the same questions with SPIN.
func BenchmarkCheck(b *testing.B) {
	for _, q := range [][2]string{{"newreno", "no-spurious-fast-retransmit"}, {"frto", "detection-sound"}} {
		b.Run(q[0], func(b *testing.B) {
			var result tcpcheck.Result
			for b.Loop() {
				result = check(b, q[0], q[1], window(b, 12, "3L+2A+3S"))
				require.Equal(b, tcpcheck.Holds, result.Verdict)
			}
			b.ReportMetric(float64(result.States), "states")
			b.ReportMetric(float64(result.Transitions), "transitions")
		})
	}
}
