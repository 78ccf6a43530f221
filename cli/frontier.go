package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/report"
)

func (a *app) frontier() *cobra.Command {
	var flags searchFlags
	cmd := &cobra.Command{
		Use:   "frontier",
		Short: "Find the smallest mixes of faults that break each property",
		Long: "Find every mix of faults within the budget that breaks a property while no part of it does.\n" +
			"Without a fault flag the budget is the overview's.",
		Example: "  tcpcheck frontier --variant frto,eifel --losses 2 --ack-losses 1 --spikes 3",
		Args:    cobra.NoArgs,
		RunE:    a.searchWith(&flags, (*searching).frontier),
	}
	flags.register(cmd)
	return cmd
}

func (s *searching) frontier() error {
	questions := s.everyPair(true)
	results, err := s.answer(questions, false)
	if err != nil {
		return err
	}
	if s.text() {
		s.printf("%s", report.Table(results, s.width()))
	}
	return s.finishFrontiers(questions, results)
}

// finishFrontiers finds the counterexample that --trace asks for, and says why any frontier is incomplete.
func (s *searching) finishFrontiers(questions []tcpcheck.Question, results []tcpcheck.Result) error {
	if i := slices.IndexFunc(results, func(r tcpcheck.Result) bool { return r.Verdict == tcpcheck.Inconclusive }); i >= 0 && s.text() {
		s.printf("INCONCLUSIVE: %s.\n", results[i].Reason)
	}
	if i := slices.IndexFunc(results, func(r tcpcheck.Result) bool { return len(r.Minimal) > 0 }); i >= 0 && s.trace != "" && s.exit != exitViolated {
		if err := s.addCounterexample(&results[i], questions[i], s.within.Faults); err != nil {
			return err
		}
	}
	return s.finish(results)
}

// addCounterexample gives a frontier its smallest trace within a budget.
func (s *searching) addCounterexample(frontier *tcpcheck.Result, q tcpcheck.Question, budget model.Faults) error {
	q.Frontier, q.Bounds.Faults = false, budget
	result, err := s.runner.Answer(s.ctx, q)
	s.progress.clear()
	frontier.Counterexample = result.Counterexample
	return err
}
