package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/report"
)

func (a *app) check() *cobra.Command {
	var flags searchFlags
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Search every scenario within the bounds for a violation",
		Long: "Search every scenario within the bounds, and show the smallest that breaks a property.\n\n" +
			"Without a fault flag, it checks what the variants promise. Without a variant or a property either,\n" +
			"it prints the overview: every standard variant against every property.",
		Example: "  tcpcheck check\n" +
			"  tcpcheck check --variant frto --property no-spurious-fast-retransmit --losses 4",
		Args: cobra.NoArgs,
		RunE: a.searchWith(&flags, (*searching).check),
	}
	flags.register(cmd)
	return cmd
}

func (s *searching) check() error {
	named := len(s.subject.properties) > 0 && !slices.Contains(s.subject.properties, "all")
	questions := s.everyPair(false)
	if !s.bounds.hasBudget() {
		if len(s.subject.variants)+len(s.subject.properties) == 0 {
			return s.overview()
		}
		var err error
		if questions, err = s.promised(); err != nil {
			return err
		}
	}
	results, err := s.answer(questions, true)
	if err != nil {
		return err
	}
	for _, r := range results {
		if r.Verdict == tcpcheck.Violated {
			s.fail(exitViolated)
		} else if r.Verdict == tcpcheck.Vacuous && named {
			s.fail(exitInconclusive)
		}
	}
	return s.finish(results)
}

func (s *searching) promised() ([]tcpcheck.Question, error) {
	var questions []tcpcheck.Question
	for _, v := range s.variants {
		var named []model.Property
		if len(s.subject.properties) > 0 {
			named = s.properties
		} else if len(v.Promises) == 0 {
			return nil, fmt.Errorf("%v makes no promises; give a budget such as --losses 1, or name a --property", v)
		}
		promised, err := s.catalog.Promised(v, named, s.within)
		if err != nil {
			return nil, fmt.Errorf("the promises of %v: %w", v, err)
		}
		questions = append(questions, promised...)
	}
	return questions, nil
}

// overview shows the frontiers, and fails only where one breaks a promise.
func (s *searching) overview() error {
	questions := s.everyPair(true)
	results, err := s.answer(questions, false)
	if err != nil {
		return err
	}
	if s.text() {
		s.printf("%s", report.Table(results, s.width()))
	}
	for i, q := range questions {
		for _, promise := range q.Variant.Promises {
			if promise.Property != q.Property.Name || results[i].Counterexample != nil || !results[i].Breaks(promise.Budget) {
				continue
			}
			s.fail(exitViolated)
			if s.text() {
				s.printf("BROKEN PROMISE: %v promises %s with %v.\n", q.Variant, promise.Property, promise.Budget)
			}
			if err := s.addCounterexample(&results[i], q, promise.Budget); err != nil {
				return err
			}
		}
	}
	if s.text() && s.exit == exitOK {
		s.printf("Every variant keeps its promises. To see a cell's trace:\n" +
			"  tcpcheck check --variant frto --property no-go-back-n --losses 1 --spikes 1\n")
	}
	return s.finishFrontiers(questions, results)
}
