package explorer_test

import (
	"context"
	"errors"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tcpcheck/tcpcheck/explorer"
)

// endless is a binary tree.
var endless = graph(func(state string) []explorer.Edge {
	n, _ := strconv.Atoi(state)
	return []explorer.Edge{{State: []byte(strconv.Itoa(2*n + 1))}, {State: []byte(strconv.Itoa(2*n + 2))}}
})

func TestLimitsEndAnEndlessSearch(t *testing.T) {
	reason := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	for _, c := range []struct {
		options explorer.Options
		want    error
	}{
		{explorer.Options{MaxStates: 1000}, explorer.ErrStateLimit},
		{explorer.Options{MaxMemory: 1 << 10}, explorer.ErrMemoryLimit},
		{explorer.Options{Progress: func(int64) { cancel(reason) }}, reason},
	} {
		result, err := explorer.Search(ctx, endless.system, explorer.Query{}, c.options)
		require.NoError(t, err)
		assert.ErrorIs(t, result.Stopped, c.want)
		_, err = explorer.Shortest(ctx, endless.system, explorer.Query{}, c.options)
		assert.ErrorIs(t, err, c.want)
		assert.True(t, explorer.IsLimit(ctx, err))
	}
}

func TestTooManyMixesAreRefused(t *testing.T) {
	_, err := explorer.Search(t.Context(), endless.system, explorer.Query{Budget: explorer.Cost{99, 99, 99}}, explorer.Options{})
	assert.ErrorContains(t, err, "lower one of them")
}

type failing struct{ graphCursor }

func (failing) Err() error { return errors.New("broken") }

func TestACursorsErrorEndsTheSearch(t *testing.T) {
	system := func() explorer.Cursor { return &failing{graphCursor{graph: endless}} }
	_, err := explorer.Search(t.Context(), system, explorer.Query{}, explorer.Options{})
	assert.EqualError(t, err, "broken")
}
