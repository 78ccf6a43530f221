package tcpcheck

import (
	"cmp"
	"context"
	"slices"

	"github.com/tcpcheck/tcpcheck/model"
)

// Question is one search to be made.
type Question struct {
	Variant  model.Variant
	Property model.Property
	Bounds   model.Bounds
	// Frontier asks for every smallest mix of faults, in place of a counterexample.
	Frontier bool
}

// Promised lists the questions that check a variant's promises, within bounds but at the promises' budgets. If
// properties are named, it keeps to those, and asks each that is not promised with one loss, lost ACK and spike.
func (c Catalog) Promised(v model.Variant, named []model.Property, bounds model.Bounds) ([]Question, error) {
	var questions []Question
	for _, promise := range v.Promises {
		p, err := c.Property(promise.Property)
		if err != nil {
			return nil, err
		}
		if len(named) == 0 || slices.ContainsFunc(named, func(n model.Property) bool { return n.Name == p.Name }) {
			promised := bounds
			promised.Faults, promised.App = promise.Budget, cmp.Or(promise.App, bounds.App)
			questions = append(questions, Question{Variant: v, Property: p, Bounds: promised})
		}
	}
	for _, p := range named {
		if !slices.ContainsFunc(questions, func(q Question) bool { return q.Property.Name == p.Name }) {
			bounds.Faults = model.Faults{model.Loss: 1, model.AckLoss: 1, model.Spike: 1}
			questions = append(questions, Question{Variant: v, Property: p, Bounds: bounds})
		}
	}
	return questions, nil
}

// Runner answers questions in turn. It is faster when those about one variant and bounds come together.
// Variants are told apart by name and settings.
type Runner struct {
	Options Options
	checker *Checker
}

// Answer makes one search.
func (r *Runner) Answer(ctx context.Context, q Question) (Result, error) {
	if c := r.checker; c == nil || c.variant.String() != q.Variant.String() || c.bounds != q.Bounds {
		r.checker = nil // its memory may be needed for the next
		checker, err := NewChecker(q.Variant, q.Bounds, r.Options)
		if err != nil {
			return Result{}, err
		}
		r.checker = checker
	}
	if q.Frontier {
		return r.checker.Frontier(ctx, q.Property)
	}
	return r.checker.Check(ctx, q.Property)
}
