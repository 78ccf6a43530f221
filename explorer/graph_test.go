package explorer_test

import "github.com/tcpcheck/tcpcheck/explorer"

// graph is a system given by the edges of each state.
type graph func(state string) []explorer.Edge

func (g graph) system() explorer.Cursor { return &graphCursor{graph: g} }

type graphCursor struct {
	graph     graph
	edges     []explorer.Edge
	allowance explorer.Cost
}

func (c *graphCursor) Load(state []byte, allowance explorer.Cost) {
	c.edges, c.allowance = c.graph(string(state)), allowance
}

func (c *graphCursor) Next(edge *explorer.Edge) bool {
	for len(c.edges) > 0 {
		if *edge, c.edges = c.edges[0], c.edges[1:]; edge.Cost.Within(c.allowance) {
			return true
		}
	}
	return false
}

func (c *graphCursor) Err() error { return nil }

// puzzle is a graph without costs. Its one start is the only successor of the empty state.
func puzzle(start string, moves func(state []byte) [][]byte, goal string) graph {
	return func(state string) []explorer.Edge {
		if state == "" {
			return []explorer.Edge{{State: []byte(start)}}
		}
		var edges []explorer.Edge
		for _, next := range moves([]byte(state)) {
			edges = append(edges, explorer.Edge{State: next, Bad: string(next) == goal})
		}
		return edges
	}
}
