package counterexamples

import (
	"cmp"
	"context"
	"errors"

	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/internal/search"
	"github.com/tcpcheck/tcpcheck/model"
)

// ErrNotReplayed says that the search raised an alarm that the plain step function does not confirm.
var ErrNotReplayed = errors.New("the search found a violation that does not replay with exact counts and real " +
	"sequence numbers; a counter had saturated, or the sender or the property depends on more than their order and distance")

// Smallest finds the smallest counterexample with at most maxFaults faults, within bounds or at a smaller window.
// Smallest means fewest faults, then smallest window, then fewest steps, then first in the order of
// [model.State.Moves]. It returns nil if there is none. If a limit ends the search, it returns that limit's error
// together with the smallest so far.
func Smallest(ctx context.Context, v model.Variant, property model.Property, bounds model.Bounds, maxFaults int,
	options explorer.Options,
) (best *Run, _ error) {
	for window := max(bounds.InitialCwnd, 1); window <= bounds.Window && maxFaults >= 0; window++ {
		run, err := SmallestAt(ctx, v, property, withWindow(bounds, window), maxFaults, options)
		if err != nil {
			return best, err
		}
		if run != nil { // a larger window is now only of interest with fewer faults
			best, maxFaults, run.Scenario.Bounds = run, run.Faults.Total()-1, bounds
		}
	}
	return best, nil
}

// SmallestAt is [Smallest] at the window of bounds and no other.
func SmallestAt(ctx context.Context, v model.Variant, property model.Property, bounds model.Bounds, maxFaults int,
	options explorer.Options,
) (*Run, error) {
	for kind, n := range bounds.Faults {
		bounds.Faults[kind] = uint8(min(int(n), maxFaults))
	}
	space, err := model.NewSpace(v, bounds)
	if err != nil {
		return nil, err
	}
	query := search.QueryFor(space, property)
	query.TotalBelow = maxFaults + 1
	result, err := search.Run(ctx, space, property, query, options)
	if err = cmp.Or(err, result.Stopped); err != nil || len(result.Minimal) == 0 {
		return nil, err
	}
	return Shortest(ctx, v, property, space, result.Minimal[0].Total(), options)
}

// Shortest finds the counterexample with the fewest steps in a space that is known to have one with so many counted
// faults, and none with fewer. It confirms it through the plain step function.
func Shortest(ctx context.Context, v model.Variant, property model.Property, space *model.Space, faults int,
	options explorer.Options,
) (*Run, error) {
	property.Ignores &^= model.TruthAckLoss // so that the space lists its steps as the plain states do
	system, err := search.System(space, property, options)
	if err != nil {
		return nil, err
	}
	query := search.QueryFor(space, property)
	query.TotalBelow = faults + 1
	path, err := explorer.Shortest(ctx, system, query, options)
	if err != nil {
		return nil, err
	}
	return confirm(v, property, space.Bounds(), path)
}

func withWindow(bounds model.Bounds, window int) model.Bounds {
	bounds.Window = window
	return bounds
}

// confirm walks a path of the packed space through the plain step function.
func confirm(v model.Variant, property model.Property, bounds model.Bounds, path explorer.Path) (*Run, error) {
	scenario := Scenario{Bounds: bounds}
	var states []model.State
	for _, opening := range bounds.Openings() {
		state, err := model.Begin(v, bounds, opening)
		if err != nil {
			return nil, err
		}
		states = append(states, state)
	}
	for i, edge := range path {
		from, move, ok := nthMove(states, edge)
		if !ok {
			return nil, ErrNotReplayed
		}
		if i == 0 {
			scenario.Opening = bounds.Openings()[from]
		}
		next, _, err := states[from].Step(move.Has)
		if err != nil {
			return nil, ErrNotReplayed
		}
		states, scenario.Moves = []model.State{next}, append(scenario.Moves, move)
	}
	if len(path) == 0 {
		return nil, ErrNotReplayed
	}
	run, err := Play(v, property, scenario)
	if err == nil && run.Violation == "" {
		return nil, ErrNotReplayed
	}
	return run, err
}

// nthMove counts through the moves of all states in turn.
func nthMove(states []model.State, n int) (from int, _ model.Move, ok bool) {
	for from, state := range states {
		for move := range state.Moves() {
			if n == 0 {
				return from, move, true
			}
			n--
		}
	}
	return 0, nil, false
}
