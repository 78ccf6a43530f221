package counterexamples

import (
	"context"
	"errors"
	"slices"

	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/model"
)

// Minimize makes a counterexample as small as it can, with no fault that the run did not have. It shrinks the run,
// and then searches for a smaller one. proven says that the search was complete, so that none is smaller.
func Minimize(ctx context.Context, run *Run, options explorer.Options) (smallest *Run, proven bool, err error) {
	if run.Violation == "" {
		return nil, false, errors.New("the run does not break " + run.Property.Name + ", so there is nothing to minimise")
	}
	shrunk := shrink(ctx, run)
	bounds := withWindow(run.Scenario.Bounds, run.Scenario.Opening.Window)
	bounds.Faults, bounds.InitialCwnd = run.Faults, min(bounds.InitialCwnd, bounds.Window)
	found, err := Smallest(ctx, run.Variant, run.Property, bounds, shrunk.Faults.Total(), options)
	switch {
	case explorer.IsLimit(ctx, err):
		return shrunk, false, nil
	case err != nil:
		return nil, false, err
	case found == nil || shrunk.smallerThan(found): // it starts from an opening that searches do not try
		return shrunk, false, nil
	}
	return found, true, nil
}

// shrink takes simpler scenarios for as long as they still break the property.
func shrink(ctx context.Context, run *Run) *Run {
	s := shrinker{ctx: ctx, best: run, budget: run.Faults}
	for before := (*Run)(nil); before != s.best; {
		before = s.best
		s.dropSteps()
		s.dropChoices()
		s.narrow()
	}
	return s.best
}

type shrinker struct {
	ctx    context.Context
	best   *Run
	budget model.Faults
}

// try keeps a scenario if it is a smaller counterexample.
func (s *shrinker) try(opening model.Opening, moves []model.Move) bool {
	if s.ctx.Err() != nil {
		return false
	}
	// With other packets the violation may come a little later.
	moves = append(slices.Clip(moves), make([]model.Move, 2*opening.Window)...)
	run, err := Play(s.best.Variant, s.best.Property, Scenario{s.best.Scenario.Bounds, opening, moves})
	if err != nil || run.Violation == "" || !run.Faults.Within(s.budget) || !run.smallerThan(s.best) {
		return false
	}
	s.best = run
	return true
}

// dropSteps cuts out runs of steps, long ones first.
func (s *shrinker) dropSteps() {
	for length := len(s.best.Steps) / 2; length > 0; length /= 2 {
		for start := 0; start+length < len(s.best.Steps); {
			moves := s.best.Scenario.Moves
			if !s.try(s.best.Scenario.Opening, slices.Concat(moves[:start], moves[start+length:])) {
				start += length
			}
		}
	}
}

func (s *shrinker) dropChoices() {
	for step := 0; step < len(s.best.Steps); step++ {
		for i := 0; step < len(s.best.Steps) && i < len(s.best.Scenario.Moves[step]); i++ {
			moves := slices.Clone(s.best.Scenario.Moves)
			moves[step] = slices.Delete(slices.Clone(moves[step]), i, i+1)
			s.try(s.best.Scenario.Opening, moves)
		}
	}
}

// narrow tries smaller windows, the smallest first.
func (s *shrinker) narrow() {
	now := s.best.Scenario
	for window := max(now.Bounds.InitialCwnd, 1); window < now.Opening.Window; window++ {
		for _, opening := range withWindow(now.Bounds, window).Openings() {
			if opening.Cwnd == min(now.Opening.Cwnd, window) && s.try(opening, now.Moves) {
				return
			}
		}
	}
}
