package simulator

import (
	"errors"
	"math"
	"math/rand/v2"
)

// Discipline is how a queue picks what to drop before it is full.
type Discipline string

const (
	// DropTail drops nothing until then. So does the zero Discipline.
	DropTail Discipline = "drop-tail"
	// RED drops, or marks for ECN, at random as the average length goes from Low to High (Floyd and Jacobson 1993).
	RED Discipline = "red"
	// DualThreshold drops one packet on reaching Low (Gurtov's thesis §4.1), and again only after falling to half of it.
	DualThreshold Discipline = "dual-threshold"
)

// Queue is a link's input queue. Its three sizes have one unit.
type Queue struct {
	Discipline       Discipline
	Limit, Low, High Size
	// Probability is RED's at High, and Weight that of one sample in its average.
	Probability, Weight float64
}

func (q *Queue) validate() error {
	early := q.Discipline == RED || q.Discipline == DualThreshold
	switch {
	case q.Limit.N < 1:
		return errors.New("the queue has no room")
	case early && (q.Low.N < 1 || q.Low.InPackets != q.Limit.InPackets || q.Low.N >= q.Limit.N):
		return errors.New("this queue needs a low threshold below its limit, and in the same unit")
	case q.Discipline == RED && (q.High.InPackets != q.Limit.InPackets || q.High.N <= q.Low.N):
		return errors.New("a RED queue needs a high threshold above the low one, and in the same unit")
	}
	return nil
}

type admission uint8

const (
	admit admission = iota
	// signal marks a packet that can be marked, and drops any other.
	signal
	refuse
)

// queueMemory is what a discipline keeps between arrivals.
type queueMemory struct {
	average float64
	// spared counts RED's arrivals since its latest signal.
	spared int
	// tripped says that the dual threshold has had its one drop.
	tripped bool
}

// judge decides on an arrival that finds this length. missed is how many packets the link could have sent while idle.
func (q *Queue) judge(m queueMemory, length int, missed float64, chance *rand.Rand) (queueMemory, admission) {
	if q.Discipline == DualThreshold {
		if length >= q.Low.N && !m.tripped {
			return queueMemory{tripped: true}, refuse
		}
		return queueMemory{tripped: m.tripped && length > q.Low.N/2}, admit
	}
	if missed > 0 {
		m.average *= math.Pow(1-q.Weight, missed)
	}
	m.average += q.Weight * (float64(length) - m.average)
	excess := (m.average - float64(q.Low.N)) / float64(q.High.N-q.Low.N)
	p := excess * q.Probability
	switch {
	case excess < 0:
		return queueMemory{average: m.average}, admit
	case excess >= 1:
		return queueMemory{average: m.average}, refuse // RFC 3168 §7
	case chance.Float64()*(1-float64(m.spared)*p) < p:
		return queueMemory{average: m.average}, signal
	}
	m.spared++
	return m, admit
}
