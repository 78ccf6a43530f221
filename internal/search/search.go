// Package search puts the model's questions to the explorer. Neither of the two knows the other.
package search

import (
	"context"

	"github.com/tcpcheck/tcpcheck/explorer"
	"github.com/tcpcheck/tcpcheck/model"
)

// System is a space as a property sees it: a violation is a bad edge, and the property's situation a witness.
func System(space *model.Space, property model.Property) (explorer.System, error) {
	if _, err := space.Cursor(property); err != nil {
		return nil, err
	}
	return func() explorer.Cursor {
		c, _ := space.Cursor(property) // it worked above
		return cursor{c, property.Liveness}
	}, nil
}

type cursor struct {
	*model.Cursor
	liveness bool
}

func (c cursor) Load(state []byte, allowance explorer.Cost) {
	c.Cursor.Load(state, model.Faults(allowance))
}

func (c cursor) Next(edge *explorer.Edge) bool {
	if !c.Cursor.Next() {
		return false
	}
	finding := c.Finding()
	edge.State, edge.Cost = c.State(), explorer.Cost(c.Step().Faults)
	edge.Bad, edge.Witness = finding.Violation != "", finding.Exercised
	edge.Idle = c.liveness && c.Step().Idle()
	return true
}

// Run searches a space for violations of a property.
func Run(ctx context.Context, space *model.Space, property model.Property, query explorer.Query,
	options explorer.Options,
) (explorer.Result, error) {
	system, err := System(space, property)
	if err != nil {
		return explorer.Result{}, err
	}
	query.IdleCycles = property.Liveness
	return explorer.Search(ctx, system, query, options)
}
