package model

import (
	"encoding/binary"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tcpcheck/tcpcheck/model/internal/plain"
)

// automaton is a sender as a table that is filled in as the search goes.
//
// A sender has far fewer values than a connection has states, and its step is pure. So each renumbered value is kept
// once, under a number that stands for it in packed states, and each step of it is run once and then looked up.
type automaton struct {
	horizon Seq
	pages   atomic.Pointer[[]*nodePage] // read without the lock

	mutex sync.Mutex
	byKey map[string]*node
}

type nodePage [1024]node

// node is one value of a host, renumbered so that the oldest unacknowledged segment is First.
type node struct {
	reactions atomic.Pointer[reaction] // a list, newest first
	id        uint32
	stamp     Stamp // of its next step
	host      host
}

// reaction is what a node does on one event.
type reaction struct {
	trigger  trigger
	sibling  *reaction
	next     uint32
	stamps   stampMap
	exchange Exchange
}

func newAutomaton(horizon Seq) *automaton {
	a := &automaton{horizon: horizon, byKey: map[string]*node{}}
	a.pages.Store(new([]*nodePage))
	return a
}

func (a *automaton) node(id uint32) *node {
	const size = uint32(len(nodePage{}))
	return &(*a.pages.Load())[id/size][id%size]
}

func (n *node) known(event *trigger) *reaction {
	r := n.reactions.Load()
	for r != nil && r.trigger != *event {
		r = r.sibling
	}
	return r
}

// learner adds to an automaton, for one goroutine.
type learner struct {
	*automaton
	image  *plain.Image
	before []int64
	key    []byte
}

func (a *automaton) newLearner() learner { return learner{automaton: a, image: plainTypes.NewImage()} }

// learn runs a step that the automaton does not have yet. oldest is the oldest number with the event counted.
func (l *learner) learn(from *node, event trigger, oldest Seq) (*reaction, error) {
	h, x, err := l.stepPurely(from, event, oldest)
	if err != nil {
		return nil, err
	}
	r := &reaction{trigger: event, exchange: *x}
	r.exchange.Packets = slices.Clone(x.Packets)
	next, stamps, err := l.intern(h, oldest-First, from.stamp, stampAfter(x))
	if err != nil {
		return nil, err
	}
	r.next, r.stamps = next.id, stamps
	for r.sibling = from.reactions.Load(); !from.reactions.CompareAndSwap(r.sibling, r); {
		r.sibling = from.reactions.Load()
	}
	return r, nil
}

// stepPurely refuses a step that writes to the value it started from. That would corrupt the table unseen.
func (l *learner) stepPurely(from *node, event trigger, oldest Seq) (host, *Exchange, error) {
	if err := plain.Take(l.image, &from.host.sender); err != nil {
		return host{}, nil, err
	}
	l.before = append(l.before[:0], l.image.Words...)
	h, x, err := from.host.handle(event.event(from.stamp), oldest)
	if err == nil {
		err = plain.Take(l.image, &from.host.sender)
	}
	if err == nil && !slices.Equal(l.before, l.image.Words) {
		err = errors.New("the sender's Step changed the value that it was called on; copy a slice before writing to it")
	}
	return h, x, err
}

// intern renumbers a host, and finds or makes its node.
func (l *learner) intern(h host, shift Seq, firstStamp, endStamp Stamp) (*node, stampMap, error) {
	if err := plain.Take(l.image, &h.sender); err != nil {
		return nil, nil, err
	}
	renumberSequences(l.image, shift, l.horizon)
	stamps, stamp, err := renumberStamps(l.image, firstStamp, endStamp)
	if err != nil {
		return nil, nil, err
	}
	h.written, h.end = shifted(h.written, shift), shifted(h.end, shift)
	l.key = append(l.image.AppendTo(l.key[:0]), byte(h.running))
	l.key = binary.AppendVarint(binary.AppendVarint(l.key, int64(h.written)), int64(h.end))

	l.mutex.Lock()
	defer l.mutex.Unlock()
	n := l.byKey[string(l.key)]
	if n == nil {
		id := uint32(len(l.byKey))
		if pages := *l.pages.Load(); int(id) == len(pages)*len(nodePage{}) {
			pages = append(pages, new(nodePage))
			l.pages.Store(&pages)
		}
		h.sender = plain.Rebuild(l.image, h.sender)
		n = l.node(id)
		n.id, n.stamp, n.host = id, stamp, h
		l.byKey[string(l.key)] = n
	}
	return n, stamps, nil
}
