package config

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/fuzz"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/report"
)

// Job is checks to be run, or one shard of them.
type Job struct {
	Checks []Check
	// Shard counts from 1 to Shards. Shards take turns at the exhaustive checks, and each makes its share of the runs of
	// every random one. Zero Shards is the whole job.
	Shard, Shards int
	// Starting and Finished, if set, are told of each check.
	Starting func(position int, check Check)
	Finished func(tcpcheck.Result)
}

// Run makes the searches in turn, and judges each result.
func (j Job) Run(ctx context.Context, runner *tcpcheck.Runner) (report.Report, error) {
	r, positions := report.New(), j.positions()
	for len(r.Results) < len(positions) {
		rest := positions[len(r.Results):]
		if j.Starting != nil {
			j.Starting(rest[0], j.Checks[rest[0]])
		}
		results, err := j.answer(ctx, runner, rest)
		if err != nil {
			return r, err
		}
		for i, result := range results {
			result.Outcome = j.Checks[rest[i]].Judge(result)
			if r.Results = append(r.Results, result); j.Finished != nil {
				j.Finished(result)
			}
		}
	}
	if j.Shards > 0 {
		r.Shard = &report.Shard{Index: j.Shard, Count: j.Shards, Job: j.digest(), Checks: len(j.Checks), Positions: positions}
	}
	return r, nil
}

// positions lists the checks that this shard has a part in.
func (j Job) positions() []int {
	positions, exhaustive := []int{}, 0
	for i, check := range j.Checks {
		if check.Fuzz != nil || j.Shards == 0 || exhaustive%j.Shards == j.Shard-1 {
			positions = append(positions, i)
		}
		if check.Fuzz == nil {
			exhaustive++
		}
	}
	return positions
}

// answer answers the first of the checks, and those after it that can share its runs.
func (j Job) answer(ctx context.Context, runner *tcpcheck.Runner, positions []int) ([]tcpcheck.Result, error) {
	first := j.Checks[positions[0]]
	if first.Fuzz == nil {
		result, err := runner.Answer(ctx, first.Question)
		return []tcpcheck.Result{result}, err
	}
	var properties []model.Property
	for _, position := range positions {
		c := j.Checks[position]
		if c.Fuzz != first.Fuzz || c.Bounds != first.Bounds || c.Variant.String() != first.Variant.String() {
			break
		}
		properties = append(properties, c.Property)
	}
	campaign := *first.Fuzz
	if j.Shards > 0 {
		campaign.Share, campaign.Shares = j.Shard-1, j.Shards
	}
	return fuzz.Search(ctx, first.Variant, properties, first.Bounds, campaign, runner.Options)
}

func (j Job) digest() string {
	hash := sha256.New()
	for _, c := range j.Checks {
		fmt.Fprintln(hash, c.Variant, c.Property.Name, c.Bounds, c.Frontier, c.Expect, c.Known, c.Fuzz)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
