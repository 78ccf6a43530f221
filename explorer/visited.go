package explorer

import (
	"math"
	"math/bits"
	"slices"
)

// visited remembers the mixes with which each state was reached. It is not safe for concurrent use.
type visited interface {
	// add records a visit, and reports false if an earlier one makes it pointless.
	add(v *visit) bool
	// outdone reports whether a cheaper visit to the same state was added after v.
	outdone(v *visit) bool
	// prefetch hints that these visits are about to be looked up.
	prefetch(visits []visit)
}

// visit is a state and what it cost to get there.
type visit struct {
	state []byte
	hash  uint64
	mix   mix
}

// dominance says when one visit to a state makes another pointless: with less spent, all that the other could still
// do is affordable too.
type dominance struct {
	*lattice
	off bool
}

func (d dominance) covers(a, b mix) bool {
	return a == b || !d.off && d.within(a, b)
}

func newVisited(l *lattice, options Options) visited {
	d := dominance{l, options.NoDominance}
	if options.Exact {
		return &exactSet{d, map[string][]mix{}}
	}
	return &fingerprintSet{dominance: d, mixMask: 1<<mixBits(l) - 1, slots: make([]uint64, 64)}
}

// exactSet keeps whole states.
type exactSet struct {
	dominance
	mixes map[string][]mix
}

func (s *exactSet) add(v *visit) bool {
	known := s.mixes[string(v.state)]
	if slices.ContainsFunc(known, func(m mix) bool { return s.covers(m, v.mix) }) {
		return false
	}
	s.mixes[string(v.state)] = append(known, v.mix)
	return true
}

func (s *exactSet) outdone(v *visit) bool {
	return slices.ContainsFunc(s.mixes[string(v.state)], func(m mix) bool { return m != v.mix && s.covers(m, v.mix) })
}

func (s *exactSet) prefetch([]visit) {}

// fingerprintSet keeps one word for each visit, by linear probing: the state's hash, with the mix in its low bits.
// All visits to a state lie in one run of slots.
type fingerprintSet struct {
	dominance
	mixMask uint64
	slots   []uint64 // zero is empty
	used    int
	touched uint64
}

func mixBits(l *lattice) int { return bits.Len(uint(len(l.points) - 1)) }

// collisionChance bounds the chance that two of n states share a fingerprint of so many bits.
func collisionChance(n int64, fingerprintBits int) float64 {
	return min(1, math.Ldexp(float64(n)*float64(n), -fingerprintBits-1))
}

func (s *fingerprintSet) fingerprint(v *visit) uint64 { return max(v.hash&^s.mixMask, s.mixMask+1) }

func (s *fingerprintSet) home(fingerprint uint64) int {
	slot, _ := bits.Mul64(fingerprint, uint64(len(s.slots)))
	return int(slot)
}

func (s *fingerprintSet) after(slot int) int {
	if slot++; slot == len(s.slots) {
		return 0
	}
	return slot
}

func (s *fingerprintSet) add(v *visit) bool {
	fingerprint := s.fingerprint(v)
	slot, dearer := s.home(fingerprint), -1
	for ; s.slots[slot] != 0; slot = s.after(slot) {
		if s.slots[slot]&^s.mixMask != fingerprint {
			continue
		}
		known := mix(s.slots[slot] & s.mixMask)
		if s.covers(known, v.mix) {
			return false
		}
		if s.covers(v.mix, known) {
			dearer = slot
		}
	}
	if dearer >= 0 {
		s.slots[dearer] = fingerprint | uint64(v.mix)
		return true
	}
	s.slots[slot] = fingerprint | uint64(v.mix)
	if s.used++; s.used*5 > len(s.slots)*4 {
		s.grow()
	}
	return true
}

func (s *fingerprintSet) outdone(v *visit) bool {
	fingerprint := s.fingerprint(v)
	for slot := s.home(fingerprint); s.slots[slot] != 0; slot = s.after(slot) {
		known := mix(s.slots[slot] & s.mixMask)
		if s.slots[slot]&^s.mixMask == fingerprint && known != v.mix && s.covers(known, v.mix) {
			return true
		}
	}
	return false
}

// prefetch loads every home slot in one tight loop, so that the cache misses overlap.
func (s *fingerprintSet) prefetch(visits []visit) {
	var sum uint64
	for i := range visits {
		sum += s.slots[s.home(visits[i].hash)]
	}
	s.touched = sum
}

func (s *fingerprintSet) grow() {
	old := s.slots
	s.slots = make([]uint64, len(old)*2)
	for _, word := range old {
		if word == 0 {
			continue
		}
		slot := s.home(word &^ s.mixMask)
		for s.slots[slot] != 0 {
			slot = s.after(slot)
		}
		s.slots[slot] = word
	}
}
