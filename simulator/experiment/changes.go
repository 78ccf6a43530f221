package experiment

import (
	"fmt"
	"math"
	"strings"
)

// Difference sums up by how much a figure exceeds another, run by run. Runs of one number share their seed, so this is
// sharper than the two figures' own intervals. It is nil unless both have a value for every run.
func (r Report) Difference(f, from Figure) *Summary {
	if f.Summary == nil || from.Summary == nil || len(f.Samples) < r.Runs || len(from.Samples) < r.Runs {
		return nil
	}
	differences := make([]float64, r.Runs)
	for i := range differences {
		differences[i] = f.Samples[i] - from.Samples[i]
	}
	return r.Statistic.summarize(differences)
}

// Changes holds each row against the first of its case, in a line.
func (r Report) Changes() string {
	var text strings.Builder
	var first RowResult
	for i, row := range r.Rows {
		if i == 0 || row.Case != first.Case {
			first = row
			continue
		}
		var changes []string
		for m, f := range row.Figures {
			changes = append(changes, f.Metric+" "+r.change(f, first.Figures[m]))
		}
		fmt.Fprintf(&text, "%s against %s: %s.\n", Printable(row.Label()), Printable(first.Sender), strings.Join(changes, ", "))
	}
	return text.String()
}

func (r Report) change(f, from Figure) string {
	if f.Summary == nil || from.Summary == nil {
		return "unknown"
	}
	size := fmt.Sprintf("from 0 to %s", f.rounded(f.Value))
	if from.Value != 0 {
		size = fmt.Sprintf("%+d%%", int(math.Round(100*(f.Value/from.Value-1))))
	}
	if d := r.Difference(f, from); d == nil || d.Interval == nil || d.Interval.Low <= 0 && 0 <= d.Interval.High {
		return size + " (within chance)"
	}
	return size
}
