// Command bench puts the same questions to SPIN and to tcpcheck, in turn, and prints the ratios.
// It needs spin and gcc. Run it from the repository's root, on an idle machine: go run ./bench
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"text/tabwriter"
)

// question is put with 3 losses, 2 lost ACKs and 3 spikes. Both checkers must find that the property holds.
type question struct {
	variant, property string
	window            int
	// tuned picks SPIN's model that runs the receiver as a packet is sent.
	tuned bool
}

const losses, ackLosses, spikes = 3, 2, 3

var questions = []question{
	{"newreno", "no-spurious-fast-retransmit", 12, true},
	{"frto", "detection-sound", 12, true},
}

func main() {
	rounds := flag.Int("rounds", 3, "runs of each checker; the median counts")
	flag.Parse()
	if err := compare(max(*rounds, 1)); err != nil {
		log.Fatal(err)
	}
}

func compare(rounds int) error {
	folder, err := os.MkdirTemp("", "tcpcheck-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary, err := buildTcpcheck(folder)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "question\tchecker\tstates\tseconds\tpeak MB\tbytes/state\ttimes faster\tshare of memory")
	for _, q := range questions {
		spin, err := buildSpin(folder, q)
		if err != nil {
			return err
		}
		checkers := []checker{spin, tcpcheckWith(binary, q, 1), tcpcheckWith(binary, q, 2)}
		medians, err := inTurn(checkers, rounds)
		if err != nil {
			return err
		}
		for i, m := range medians {
			fmt.Fprintf(table, "%s %s window %d\t%s\t%d\t%.2f\t%.0f\t%.1f\t%.1f\t%.2f\n", q.variant, q.property, q.window,
				checkers[i].name, m.states, m.seconds, m.peakBytes/1e6, m.peakBytes/float64(m.states),
				medians[0].seconds/m.seconds, m.peakBytes/medians[0].peakBytes)
		}
	}
	return nil
}

// inTurn alternates the checkers, so that a slow spell of the machine hits them all.
func inTurn(checkers []checker, rounds int) ([]measurement, error) {
	all := make([][]measurement, len(checkers))
	for range rounds {
		for i, c := range checkers {
			m, err := c.measure()
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			all[i] = append(all[i], m)
		}
	}
	var medians []measurement
	for _, runs := range all {
		slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
		medians = append(medians, runs[len(runs)/2])
	}
	return medians, nil
}
