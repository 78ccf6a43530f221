// Package tcpcheck is a model checker for TCP loss recovery. It tries every placement of losses, delay spikes and other
// faults within a budget against a sender, and shows the smallest scenario that breaks a property.
//
// [Check] answers one question. Senders are defined in package model and built in package algorithms.
package tcpcheck

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/internal/search"
	"github.com/tcpcheck/tcpcheck/model"
)

// Options set the workers and the limits of a search. The zero value uses every core and most of the free memory.
type Options = explorer.Options

// Check searches for a violation of the property. The error is about the bounds, or about a sender or property that
// breaks its contract. A search that is ended by a limit or by ctx is no error: its verdict is [Inconclusive].
func Check(ctx context.Context, v model.Variant, p model.Property, bounds model.Bounds, options Options) (Result, error) {
	checker, err := NewChecker(v, bounds, options)
	if err != nil {
		return Result{}, err
	}
	return checker.Check(ctx, p)
}

// Checker answers questions about one variant within one set of bounds. Later ones are faster than the first.
type Checker struct {
	variant model.Variant
	bounds  model.Bounds
	options Options
	space   *model.Space
}

// NewChecker fails on bounds that are out of range, and on a sender that is not a plain value.
func NewChecker(v model.Variant, bounds model.Bounds, options Options) (*Checker, error) {
	if err := bounds.Validate(); err != nil {
		return nil, err
	}
	space, err := model.NewSpace(v, bounds)
	if err != nil {
		return nil, fmt.Errorf("%v: %w", v, err)
	}
	return &Checker{v, bounds, options, space}, nil
}

// Check is the function [Check]. A violation comes with its smallest counterexample.
func (c *Checker) Check(ctx context.Context, p model.Property) (Result, error) {
	start := time.Now()
	result, found, err := c.search(ctx, p, false)
	if err != nil || len(found.Minimal) == 0 {
		return result, err
	}
	result.Verdict, result.Reason = Violated, ""
	result.Counterexample, err = counterexamples.Smallest(ctx, c.variant, p, c.bounds, found.Minimal[0].Total(), c.options)
	switch {
	case errors.Is(err, counterexamples.ErrNotReplayed) || err == nil && result.Counterexample == nil:
		result.Verdict, result.Reason = Inconclusive, counterexamples.ErrNotReplayed.Error()
	case explorer.IsLimit(ctx, err):
		result.Reason = fmt.Sprintf("it breaks with %v, but there is no trace, since %v", model.Faults(found.Minimal[0]), err)
	case err != nil:
		return result, fmt.Errorf("%v: %w", c.variant, err)
	}
	result.Seconds = time.Since(start).Seconds()
	return result, nil
}

// Frontier finds every smallest mix of faults within the budget that breaks the property.
func (c *Checker) Frontier(ctx context.Context, p model.Property) (Result, error) {
	result, found, err := c.search(ctx, p, true)
	result.Minimal = []Mix{}
	for _, cost := range found.Minimal {
		result.Minimal = append(result.Minimal, Mix{model.Faults(cost)})
	}
	return result, err
}

func (c *Checker) search(ctx context.Context, p model.Property, allMinimal bool) (Result, explorer.Result, error) {
	start := time.Now()
	query := explorer.Query{Budget: explorer.Cost(c.bounds.Faults), AllMinimal: allMinimal}
	found, err := search.Run(ctx, c.space, p, query, c.options)
	if err != nil {
		return Result{}, found, fmt.Errorf("%v: %w", c.variant, err)
	}
	result := Result{
		Variant: c.variant.Name, Settings: c.variant.Settings, Property: p.Name, Bounds: c.bounds, Verdict: Holds,
		States: found.States, Transitions: found.Transitions, CollisionChance: found.CollisionChance,
		Seconds: time.Since(start).Seconds(),
	}
	switch {
	case found.Stopped != nil:
		result.Verdict, result.Reason = Inconclusive, found.Stopped.Error()
	case len(found.Minimal) > 0:
		result.Verdict = Violated
	case !found.Witnessed:
		result.Verdict, result.Reason = Vacuous, "it never happened that "+p.Situation
	}
	return result, found, nil
}
