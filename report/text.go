package report

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/model"
)

// Line is a result in one line.
func Line(r tcpcheck.Result) string {
	verdict := string(r.Verdict)
	if r.Verdict == tcpcheck.Violated || r.Verdict == tcpcheck.Inconclusive {
		verdict = strings.ToUpper(verdict)
	}
	line := fmt.Sprintf("%-12s  %s  %s  [%v]  %s states, %.2f s",
		verdict, variantOf(r), r.Property, r.Bounds, humanize.Comma(r.States), r.Seconds)
	if r.Reason != "" {
		line += ": " + r.Reason
	}
	return line
}

func variantOf(r tcpcheck.Result) string {
	return model.Variant{Name: r.Variant, Settings: r.Settings}.String()
}

// Collisions says how far the results can be trusted, given that states are kept as fingerprints. It is empty if
// they were not, or if no result depends on it.
func Collisions(results []tcpcheck.Result) string {
	var chance float64
	for _, r := range results {
		if r.Verdict == tcpcheck.Holds || r.Verdict == tcpcheck.Vacuous || len(r.Minimal) > 0 {
			chance += r.CollisionChance
		}
	}
	if chance == 0 {
		return ""
	}
	return fmt.Sprintf("The chance that a fingerprint collision hid a state is below %.0e; --exact rules it out.",
		min(1.5*chance, 1)) // so that rounding never lowers it
}
