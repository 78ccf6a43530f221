package experiment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/internal/yamlfile"
	"github.com/tcpcheck/tcpcheck/simulator"
)

// Metric is a number that each run gives.
type Metric struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
	// of is NaN where the run says nothing of it.
	of func(flows) float64
}

func (m Metric) String() string { return m.Name }

// Heading is the name with the unit.
func (m Metric) Heading() string {
	if m.Unit == "" {
		return m.Name
	}
	return m.Name + " (" + m.Unit + ")"
}

type (
	flow  = simulator.FlowResult
	flows []flow
)

func (fs flows) each(measure func(flow) float64) []float64 {
	values := make([]float64, len(fs))
	for i, f := range fs {
		values[i] = measure(f)
	}
	return values
}

func total(count func(flow) int) func(flows) float64 {
	return func(fs flows) float64 { return floats.Sum(fs.each(func(f flow) float64 { return float64(count(f)) })) }
}

func over(combine func([]float64) float64, measure func(flow) float64) func(flows) float64 {
	return func(fs flows) float64 { return combine(fs.each(measure)) }
}

func throughput(f flow) float64 { return float64(f.Acked) / max(f.Time, 1).Seconds() }

// jain is Jain's index: 1 if all are equal, and 1/n if one has everything.
func jain(shares []float64) float64 {
	return floats.Sum(shares) * floats.Sum(shares) / (float64(len(shares)) * floats.Dot(shares, shares))
}

// gap takes a figure in seconds from the tally of all flows' gaps, and gives it in milliseconds.
func gap(figure func(simulator.Tally) float64) func(flows) float64 {
	return func(fs flows) float64 {
		var all simulator.Tally
		for _, f := range fs {
			all = all.Plus(f.Gaps)
		}
		if all.Count == 0 {
			return math.NaN()
		}
		return 1000 * figure(all)
	}
}

var (
	segments        = total(func(f flow) int { return f.Segments })
	retransmissions = total(func(f flow) int { return f.Retransmissions })

	metrics = []Metric{
		{"time", "s", over(slices.Max, func(f flow) float64 { return f.Time.Seconds() })},
		{"retransmissions", "", retransmissions},
		{"timeouts", "", total(func(f flow) int { return f.Timeouts })},
		{"spurious-timeouts", "", total(func(f flow) int { return f.SpuriousTimeouts })},
		{"necessary-timeouts", "", total(func(f flow) int { return f.Timeouts - f.SpuriousTimeouts })},
		{"segments", "", segments},
		{"acks", "", total(func(f flow) int { return f.Acks })},
		{"wasted", "", total(func(f flow) int { return f.Wasted })},
		{"losses", "", total(func(f flow) int { return f.DataLosses + f.AckLosses })},
		{"data-losses", "", total(func(f flow) int { return f.DataLosses })},
		{"queue-drops", "", total(func(f flow) int { return f.QueueDrops })},
		{"goodput", "", func(fs flows) float64 { return 1 - retransmissions(fs)/segments(fs) }},
		{"sent", "KiB", over(floats.Sum, func(f flow) float64 { return float64(f.Sent) / 1024 })},
		{"acked", "KiB", over(floats.Sum, func(f flow) float64 { return float64(f.Acked) / 1024 })},
		{"throughput", "B/s", over(floats.Sum, throughput)},
		{"throughput-low", "B/s", over(slices.Min, throughput)},
		{"throughput-high", "B/s", over(slices.Max, throughput)},
		{"fairness", "", over(jain, throughput)},
		{"resend-delay", "ms", gap(simulator.Tally.Mean)},
		{"resend-delay-min", "ms", gap(func(t simulator.Tally) float64 { return t.Least.Seconds() })},
		{"resend-delay-max", "ms", gap(func(t simulator.Tally) float64 { return t.Most.Seconds() })},
		{"resend-delay-sd", "ms", gap(simulator.Tally.Deviation)},
	}
)

func defaultMetrics() []Metric { return slices.Clone(metrics[:3]) }

func readMetric(into *Metric) reader {
	return func(v yamlfile.Value) error {
		name, err := v.Text()
		if err == nil {
			*into, err = names.Pick("metric", name, metrics, Metric.String)
		}
		return err
	}
}
