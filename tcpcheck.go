// Package tcpcheck is a model checker for TCP loss recovery. It tries every placement of losses, delay spikes and other
// faults within a budget against a sender, and shows the smallest scenario that breaks a property.
//
// [Check] answers one question, and [Compare] holds a new variant against an old one. Senders are defined in package model and built in package algorithms.
package tcpcheck

import (
	"context"

	"github.com/tcpcheck/tcpcheck/explorer"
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
