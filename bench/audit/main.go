// Command audit has tcpcheck, tshark and tcptrace count the retransmissions in a generated capture, in turn, and prints
// the ratios. Run it from the repository's root, on an idle machine: go run ./bench/audit
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
)

type tool struct {
	name    string
	command []string
	// counts finds the numbers in its output that add up to the retransmissions.
	counts *regexp.Regexp

	wall, cpu []time.Duration
	found     int
}

func main() {
	packets := flag.Int("packets", 1_000_000, "the least number of packets")
	rounds := flag.Int("rounds", 3, "runs of each tool; the median counts")
	flag.Parse()
	if err := compare(max(*packets, 1), max(*rounds, 1)); err != nil {
		log.Fatal(err)
	}
}

func compare(atLeast, rounds int) error {
	folder, err := os.MkdirTemp("", "tcpcheck-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary, capture := filepath.Join(folder, "tcpcheck.exe"), filepath.Join(folder, "transfers.pcap")
	if output, err := exec.Command("go", "build", "-o", binary, "./cmd/tcpcheck").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	packets, resent, err := generate(capture, atLeast)
	if err != nil {
		return err
	}
	tools := []*tool{
		{name: "tcpcheck", command: []string{binary, "audit", capture}, counts: regexp.MustCompile(`with data: ([\d,]+) retrans`)},
		// Names and reassembly are off, to spare tshark work that the others do not do.
		{name: "tshark", command: []string{"tshark", "-n", "-q", "-r", capture, "-o", "tcp.desegment_tcp_streams:FALSE",
			"-z", "io,stat,0,tcp.analysis.retransmission"}, counts: regexp.MustCompile(`<> *[\w.]+ *\| *(\d+)`)},
		{name: "tcptrace", command: []string{"tcptrace", "-n", "-l", capture}, counts: regexp.MustCompile(`rexmt data pkts: +(\d+)`)},
	}
	for range rounds {
		for _, t := range tools {
			if err := t.run(); err != nil {
				return err
			}
		}
	}
	fmt.Printf("%d packets, %d of them retransmissions\n", packets, resent)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "tool\tretransmissions\tseconds\ttimes tcpcheck's\tCPU seconds\ttimes tcpcheck's")
	for _, t := range tools {
		fmt.Fprintf(table, "%s\t%d\t%.2f\t%.1f\t%.2f\t%.1f\n", t.name, t.found,
			median(t.wall), median(t.wall)/median(tools[0].wall), median(t.cpu), median(t.cpu)/median(tools[0].cpu))
	}
	return table.Flush()
}

func (t *tool) run() error {
	cmd, start := exec.Command(t.command[0], t.command[1:]...), time.Now()
	output, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", t.name, err)
	}
	t.wall, t.cpu = append(t.wall, time.Since(start)), append(t.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	t.found = 0
	for _, match := range t.counts.FindAllSubmatch(output, -1) {
		n, err := strconv.Atoi(strings.ReplaceAll(string(match[1]), ",", ""))
		if err != nil {
			return err
		}
		t.found += n
	}
	return nil
}

func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}
