// Package explorer searches a transition system exhaustively. It knows nothing of TCP.
//
// A state is a string of bytes. An edge may have a [Cost], and a search tries every path whose costs add up to no
// more than a budget. [Search] finds the cheapest ways to reach a bad edge, on all cores; [Shortest] finds the path.
package explorer

// System makes a Cursor for each goroutine of a search.
type System func() Cursor

// Cursor lists the edges that leave a state. The search starts at the empty state.
//
// The edges must come in a fixed order, and a smaller allowance must do nothing but leave out those that cost more.
type Cursor interface {
	// Load starts on the edges of state that cost no more than allowance.
	Load(state []byte, allowance Cost)
	// Next fills in the next edge. It returns false after the last one, or on an error.
	Next(edge *Edge) bool
	// Err is the error that ended the list, if any. It ends the search too.
	Err() error
}

// Edge is one transition.
type Edge struct {
	// State is where the edge leads. It is valid until the cursor's next call.
	State []byte
	Cost  Cost
	// Bad marks what the search looks for. Nothing is explored beyond a bad edge.
	Bad bool
	// Witness marks an edge that shows the question to be a real one. See [Result.Witnessed].
	Witness bool
	// Idle marks an edge that costs nothing and achieves nothing. See [Query.IdleCycles].
	Idle bool
}
