package explorer

import (
	"bytes"
	"slices"

	"github.com/zeebo/xxh3"
)

// maxIdleStates bounds the search for a way back from one idle edge.
const maxIdleStates = 200_000

func (q Query) cursor(system System) Cursor {
	if !q.IdleCycles {
		return system()
	}
	return &cycleCursor{Cursor: system(), scout: system(), escapes: make([]xxh3.Uint128, 1<<16), seen: map[xxh3.Uint128]bool{}}
}

// cycleCursor marks an idle edge as bad if idle edges lead from its end back to its start.
//
// Every state on a cycle is reached at no more cost than the first, and idle edges are free. So this look ahead does not
// depend on what was spent, and dropping dearer visits to a state hides no cycle.
type cycleCursor struct {
	Cursor
	scout Cursor
	edge  Edge // the scout's
	start []byte
	err   error

	queue  []scouted
	states []byte
	seen   map[xxh3.Uint128]bool
	// back is the last of queue on the way back, or -1.
	back int
	// escapes caches states from which no idle cycle can be reached.
	escapes []xxh3.Uint128
}

type scouted struct {
	state  []byte
	hash   xxh3.Uint128
	parent int
}

func (c *cycleCursor) Load(state []byte, allowance Cost) {
	c.start = append(c.start[:0], state...)
	c.Cursor.Load(state, allowance)
}

func (c *cycleCursor) Err() error {
	if c.err != nil {
		return c.err
	}
	return c.Cursor.Err()
}

func (c *cycleCursor) Next(edge *Edge) bool {
	c.back = -1
	if c.err != nil || !c.Cursor.Next(edge) {
		return false
	}
	edge.Bad = edge.Bad || edge.Idle && c.leadsBack(edge.State)
	return c.err == nil
}

func (c *cycleCursor) leadsBack(from []byte) bool {
	c.queue, c.states = c.queue[:0], c.states[:0]
	if len(c.seen) > 0 {
		clear(c.seen)
	}
	merges := !c.visit(from, -1)
	for at := 0; at < len(c.queue); at++ {
		if bytes.Equal(c.queue[at].state, c.start) {
			c.back = at
			return true
		}
		c.scout.Load(c.queue[at].state, Cost{})
		for c.scout.Next(&c.edge) {
			if c.edge.Idle && !c.visit(c.edge.State, at) {
				merges = true
			}
		}
		if c.err = c.scout.Err(); c.err == nil && len(c.queue) > maxIdleStates {
			c.err = ErrEndlessIdling
		}
		if c.err != nil {
			return false
		}
	}
	if !merges { // what was scouted is a tree
		for _, s := range c.queue {
			c.escapes[uint16(s.hash.Lo)] = s.hash
		}
	}
	return false
}

// visit queues a state unless it is known to escape. It reports false if it was queued before.
func (c *cycleCursor) visit(state []byte, parent int) bool {
	hash := xxh3.Hash128(state)
	if c.escapes[uint16(hash.Lo)] == hash {
		return true
	}
	if c.seen[hash] {
		return false
	}
	c.seen[hash] = true
	start := len(c.states)
	c.states = append(c.states, state...)
	c.queue = append(c.queue, scouted{c.states[start:], hash, parent})
	return true
}

// restOfCycle continues the latest edge round its cycle, if it is on one.
func (c *cycleCursor) restOfCycle(allowance Cost) Path {
	var path Path
	for at := c.back; at > 0; at = c.queue[at].parent {
		index := 0
		c.scout.Load(c.queue[c.queue[at].parent].state, allowance)
		for c.scout.Next(&c.edge) && !(c.edge.Idle && bytes.Equal(c.edge.State, c.queue[at].state)) {
			index++
		}
		path = append(path, index)
	}
	slices.Reverse(path)
	return path
}
