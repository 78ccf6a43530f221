package counterexamples

import (
	"context"
	"errors"
	"fmt"

	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/internal/search"
	"github.com/tcpcheck/tcpcheck/model"
)

// ErrNotReplayed says that the search raised an alarm that the plain step function does not confirm.
var ErrNotReplayed = errors.New("the search found a violation that does not replay with real sequence numbers; " +
	"the sender or the property depends on more than their order and distance, or is not deterministic")

// Smallest finds the smallest counterexample with at most maxFaults faults, within bounds or at a smaller window.
// Smallest means fewest faults, then smallest window, then fewest steps, then first in the order of
// [model.State.Moves]. It returns nil if there is none. If a limit ends the search, the error is that limit's.
func Smallest(ctx context.Context, v model.Variant, property model.Property, bounds model.Bounds, maxFaults int,
	options explorer.Options,
) (*Run, error) {
	query := explorer.Query{Budget: explorer.Cost(bounds.Faults), TotalBelow: maxFaults + 1, IdleCycles: property.Liveness}
	var system explorer.System
	var found model.Bounds
	for trial := withWindow(bounds, max(bounds.InitialCwnd, 1)); trial.Window <= bounds.Window; trial.Window++ {
		space, err := model.NewSpace(v, trial)
		if err != nil {
			return nil, err
		}
		candidate, err := search.System(space, property)
		if err != nil {
			return nil, err
		}
		result, err := explorer.Search(ctx, candidate, query, options)
		if err = errors.Join(err, result.Stopped); err != nil {
			return nil, err
		}
		if len(result.Minimal) == 0 {
			continue
		}
		// A larger window is only of interest with fewer faults.
		system, found, query.TotalBelow = candidate, trial, result.Minimal[0].Total()
		if query.TotalBelow == 0 {
			break
		}
	}
	if system == nil {
		return nil, nil
	}
	query.TotalBelow++
	path, err := explorer.Shortest(ctx, system, query, options)
	if err != nil {
		return nil, err
	}
	return confirm(v, property, bounds, found, path)
}

func withWindow(bounds model.Bounds, window int) model.Bounds {
	bounds.Window = window
	return bounds
}

// confirm walks a path of the packed space through the plain step function.
func confirm(v model.Variant, property model.Property, asked, found model.Bounds, path explorer.Path) (*Run, error) {
	scenario := Scenario{Bounds: asked}
	var states []model.State
	for _, opening := range found.Openings() {
		state, err := model.Begin(v, found, opening)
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
			scenario.Opening = found.Openings()[from]
		}
		next, _, err := states[from].Step(move.Has)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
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
