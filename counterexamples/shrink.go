package counterexamples

import (
	"context"
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// shrink takes simpler scenarios for as long as they still break the property.
func shrink(ctx context.Context, run *Run, budget model.Faults) *Run {
	s := shrinker{ctx: ctx, best: run, budget: budget}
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
