package experiment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Statistic is how a row's runs are summed up.
type Statistic string

const (
	// Median has an interval between two order statistics, which holds for any distribution. It takes six runs.
	Median Statistic = "median"
	// Mean has Student's interval. It takes two.
	Mean Statistic = "mean"
)

// tail is what a 95% confidence interval leaves out on each side.
const tail = 0.025

// Figure is one metric over a row's runs.
type Figure struct {
	Metric string `json:"metric"`
	// Summary is nil if no run gave a value.
	*Summary
	Paper *float64 `json:"paper,omitempty"`
}

// Summary describes the values of some runs.
type Summary struct {
	Value float64 `json:"value"`
	// Interval is for 95% confidence. It is nil if the runs are too few for one.
	Interval *Interval `json:"interval,omitempty"`
	P10      float64   `json:"p10"`
	P90      float64   `json:"p90"`
	// Samples are in the order of the runs.
	Samples []float64 `json:"samples"`
}

// Interval includes both ends.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Off is by what fraction the figure misses the paper's, if both exist.
func (f Figure) Off() (float64, bool) {
	if f.Summary == nil || f.Paper == nil || *f.Paper == 0 {
		return 0, false
	}
	return f.Value / *f.Paper - 1, true
}

func (s Statistic) summarize(samples []float64) *Summary {
	samples = slices.DeleteFunc(samples, math.IsNaN)
	n, sorted := len(samples), slices.Sorted(slices.Values(samples))
	if n == 0 {
		return nil
	}
	summary := &Summary{
		Samples: samples, P10: stat.Quantile(0.1, stat.Empirical, sorted, nil), P90: stat.Quantile(0.9, stat.Empirical, sorted, nil),
	}
	if s == Median {
		summary.Value, summary.Interval = (sorted[(n-1)/2]+sorted[n/2])/2, medianInterval(sorted)
		return summary
	}
	mean, deviation := stat.MeanStdDev(samples, nil)
	if summary.Value = mean; n > 1 {
		reach := distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(1-tail) * stat.StdErr(deviation, float64(n))
		summary.Interval = &Interval{mean - reach, mean + reach}
	}
	return summary
}

// medianInterval rests on the number of samples below the true median being binomial.
func medianInterval(sorted []float64) *Interval {
	below, rank := distuv.Binomial{N: float64(len(sorted)), P: 0.5}, 0
	for below.CDF(float64(rank)) <= tail {
		rank++
	}
	if rank == 0 {
		return nil
	}
	return &Interval{sorted[rank-1], sorted[len(sorted)-rank]}
}
