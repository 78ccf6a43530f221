package examples_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/properties"
)

// copyOfFRTO is RFC 5682 §2.1 as a user would write it, from exported names alone. step is the one that is next.
type copyOfFRTO struct{ step int }

func (f copyOfFRTO) Undecided() bool { return f.step != 0 }

func (f copyOfFRTO) OnCut(c algorithms.Conn, cause model.Cut) algorithms.Detector {
	if cause != model.Timeout || c.Phase == model.TimeoutRecovery && f.step != 2 {
		return copyOfFRTO{}
	}
	return copyOfFRTO{step: 2}
}

func (f copyOfFRTO) OnAck(c algorithms.Conn, ack algorithms.Ack) (algorithms.Detector, algorithms.Conn, algorithms.Decision) {
	switch {
	case f.step == 0 || ack.Acked == 0 && !ack.Duplicate:
		return f, c, algorithms.Proceed
	case f.step == 2 && (ack.Duplicate || c.Recovered() || !c.HasNewData()):
		return copyOfFRTO{}, c, algorithms.Proceed
	case f.step == 2:
		c.Resume()
		c.SendNew(2)
		return copyOfFRTO{step: 3}, c, algorithms.Proceed
	case ack.Duplicate:
		c.Cwnd = 3
		c.GoBack()
		return copyOfFRTO{}, c, algorithms.Handled
	}
	return copyOfFRTO{}, c, algorithms.SpuriousTimeout
}

var (
	stock  = algorithms.PartsOf("frto").Variant(model.Variant{Name: "stock"})
	copied = algorithms.PartsOf("newreno").With(algorithms.Parts{Detector: copyOfFRTO{}}).Variant(model.Variant{Name: "copy"})
)

func TestTheCopyIsFRTO(t *testing.T) {
	result, err := tcpcheck.FirstDifference(t.Context(), stock, copied, tcpcheck.OverviewBounds(), tcpcheck.Options{})
	require.NoError(t, err)
	assert.Equal(t, tcpcheck.Holds, result.Verdict)
}

func BenchmarkCopyOfFRTO(b *testing.B) {
	bounds := model.Bounds{Window: 8, Faults: model.Faults{model.Loss: 2, model.AckLoss: 1, model.Spike: 3}}
	for _, v := range []model.Variant{stock, copied} {
		b.Run(v.Name, func(b *testing.B) {
			var states int64
			for b.Loop() {
				result, err := tcpcheck.Check(b.Context(), v, properties.DetectionSound(), bounds, tcpcheck.Options{Workers: 1})
				require.NoError(b, err)
				require.Equal(b, tcpcheck.Holds, result.Verdict)
				states += result.States
			}
			b.ReportMetric(float64(states)/b.Elapsed().Seconds(), "states/s")
		})
	}
}
