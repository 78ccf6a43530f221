package explorer

import "fmt"

// Cost counts up to sixteen kinds of expense. Costs are only partly ordered.
type Cost [16]uint8

// Total adds up all kinds.
func (c Cost) Total() int {
	total := 0
	for _, n := range c {
		total += int(n)
	}
	return total
}

// Within reports whether c is at most limit in every kind.
func (c Cost) Within(limit Cost) bool {
	for kind, n := range c {
		if n > limit[kind] {
			return false
		}
	}
	return true
}

// mix is the index of a cost in a lattice. Adding two mixes adds their costs.
type mix uint32

// maxMixes bounds the bits that a mix takes from a fingerprint.
const maxMixes = 1 << 16

// ErrTooManyMixes refuses a budget that no search could exhaust anyway.
var ErrTooManyMixes = fmt.Errorf("the budgets allow more than %d different mixes; lower one of them", maxMixes)

// lattice numbers every cost within a budget.
type lattice struct {
	kinds  []int // those with a budget
	stride [len(Cost{})]mix
	points []point
}

type point struct {
	cost, allowance Cost
	total           int
}

func newLattice(budget Cost) (*lattice, error) {
	l := &lattice{}
	size := 1
	for kind, n := range budget {
		if n == 0 {
			continue
		}
		l.kinds = append(l.kinds, kind)
		l.stride[kind] = mix(size)
		if size *= int(n) + 1; size > maxMixes {
			return nil, ErrTooManyMixes
		}
	}
	l.points = make([]point, size)
	for m := range l.points {
		p := &l.points[m]
		for _, kind := range l.kinds {
			p.cost[kind] = uint8(m / int(l.stride[kind]) % (int(budget[kind]) + 1))
			p.allowance[kind] = budget[kind] - p.cost[kind]
		}
		p.total = p.cost.Total()
	}
	return l, nil
}

func (l *lattice) add(m mix, cost *Cost) mix {
	for _, kind := range l.kinds {
		m += mix(cost[kind]) * l.stride[kind]
	}
	return m
}

// within reports whether a costs at most b in every kind.
func (l *lattice) within(a, b mix) bool {
	if a >= b {
		return a == b
	}
	x, y := &l.points[a].cost, &l.points[b].cost
	for _, kind := range l.kinds {
		if x[kind] > y[kind] {
			return false
		}
	}
	return true
}
