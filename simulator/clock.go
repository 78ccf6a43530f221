package simulator

import (
	"math"
	"time"
)

const never = time.Duration(math.MaxInt64)

// clock rings alarms in the order of their times, and those of one time in the order in which they were queued.
//
// It has a heap of its own because container/heap boxes every element, on the simulator's hottest path.
type clock struct {
	now    time.Duration
	heap   []entry
	queued uint64
}

type entry struct {
	at    time.Duration
	order uint64
	alarm *alarm
}

func (e entry) before(other entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// alarm can be put off for nothing, as a retransmission timer is on every ACK: its entry moves only once it is reached.
type alarm struct {
	due, queuedFor time.Duration
	ring           func()
}

func newAlarm(ring func()) *alarm { return &alarm{never, never, ring} }

func (c *clock) set(a *alarm, due time.Duration) {
	if a.due = due; due >= a.queuedFor {
		return
	}
	a.queuedFor = due
	c.queued++
	e, i := entry{due, c.queued, a}, len(c.heap)
	c.heap = append(c.heap, e)
	for ; i > 0 && e.before(c.heap[(i-1)/2]); i = (i - 1) / 2 {
		c.heap[i] = c.heap[(i-1)/2]
	}
	c.heap[i] = e
}

// advance handles the next entry, and reports false if there is none before end.
func (c *clock) advance(end time.Duration) bool {
	if len(c.heap) == 0 || c.heap[0].at >= end {
		return false
	}
	e := c.pop()
	a := e.alarm
	if e.at != a.queuedFor {
		return true
	}
	if a.queuedFor = never; a.due > e.at {
		c.set(a, a.due)
		return true
	}
	c.now, a.due = e.at, never
	a.ring()
	return true
}

func (c *clock) pop() entry {
	n := len(c.heap) - 1
	top, last, i := c.heap[0], c.heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && c.heap[child+1].before(c.heap[child]) {
			child++
		}
		if !c.heap[child].before(last) {
			break
		}
		c.heap[i], i = c.heap[child], child
	}
	c.heap[i] = last
	c.heap = c.heap[:n]
	return top
}
