package tcpcheck

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/internal/search"
	"github.com/tcpcheck/tcpcheck/internal/watchdog"
	"github.com/tcpcheck/tcpcheck/model"
)

// Checker answers questions about one variant within one set of bounds. Later ones are faster than the first.
type Checker struct {
	variant model.Variant
	bounds  model.Bounds
	options Options
	space   *model.Space
	dog     *watchdog.Dog
}

// NewChecker fails on bounds that are out of range, and on a sender that is not a plain value.
func NewChecker(v model.Variant, bounds model.Bounds, options Options) (*Checker, error) {
	if err := bounds.Validate(); err != nil {
		return nil, err
	}
	dog := watchdog.Watch(&v)
	space, err := model.NewSpace(v, bounds)
	if err != nil {
		return nil, fmt.Errorf("%v: %w", v, err)
	}
	return &Checker{v, bounds, options, space, dog}, nil
}

// Check is the function [Check]. A violation comes with its smallest counterexample.
func (c *Checker) Check(ctx context.Context, p model.Property) (Result, error) {
	return c.guarded(ctx, func(ctx context.Context) (Result, error) {
		result, minimal, err := c.search(ctx, p, false)
		if err != nil || len(minimal) == 0 {
			return result, err
		}
		result.Verdict, result.Reason = Violated, ""
		run, err := counterexamples.Smallest(ctx, c.variant, p, c.bounds, minimal[0].Faults.Total(), c.options)
		switch limited := explorer.IsLimit(ctx, err); {
		case errors.Is(err, counterexamples.ErrNotReplayed) || err == nil && run == nil:
			result.Verdict, result.Reason = Inconclusive, counterexamples.ErrNotReplayed.Error()
			return result, nil
		case limited && run == nil:
			result.Reason = fmt.Sprintf("it breaks with %v, but there is no trace, since %v", minimal[0].Faults, err)
		case limited:
			result.Size = counterexamples.Unfinished
		case err != nil:
			return result, err
		}
		result.Counterexample = run
		return result, nil
	})
}

// Frontier finds every smallest mix of faults within the budget that breaks the property.
func (c *Checker) Frontier(ctx context.Context, p model.Property) (Result, error) {
	return c.guarded(ctx, func(ctx context.Context) (Result, error) {
		result, minimal, err := c.search(ctx, p, true)
		result.Minimal = append([]Mix{}, minimal...)
		return result, err
	})
}

// guarded times an answer, and gives up on it if a step never returns.
func (c *Checker) guarded(ctx context.Context, answer func(context.Context) (Result, error)) (Result, error) {
	start := time.Now()
	result, err := watchdog.Run(ctx, c.dog, answer)
	if err != nil {
		return Result{}, fmt.Errorf("%v: %w", c.variant, err)
	}
	result.Seconds = time.Since(start).Seconds()
	return result, nil
}

func (c *Checker) search(ctx context.Context, p model.Property, allMinimal bool) (Result, []Mix, error) {
	if err := c.space.CheckFinite(p); err != nil {
		return Result{}, nil, err
	}
	query := explorer.Query{Budget: explorer.Cost(c.bounds.Faults), AllMinimal: allMinimal}
	found, err := search.Run(ctx, c.space, p, query, c.options)
	result := Result{
		Variant: c.variant.Name, Settings: c.variant.Settings, Property: p.Name, Bounds: c.bounds, Verdict: Holds,
		States: found.States, Transitions: found.Transitions, CollisionChance: found.CollisionChance,
	}
	switch {
	case found.Stopped != nil:
		result.Verdict, result.Reason = Inconclusive, found.Stopped.Error()
	case len(found.Minimal) > 0:
		result.Verdict = Violated
	case !found.Witnessed:
		result.Verdict, result.Reason = Vacuous, "it never happened that "+p.Situation
	}
	var minimal []Mix
	for _, cost := range found.Minimal {
		minimal = append(minimal, Mix{model.Faults(cost)})
	}
	return result, minimal, err
}
