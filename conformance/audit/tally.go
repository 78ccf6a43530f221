package audit

import "github.com/tcpcheck/tcpcheck/model"

// tally counts ACKs over a stretch with retransmissions. An arrival draws at most one ACK. A duplicate ACK for data out
// of order is paid back when a later ACK covers several packets at once; those left over were drawn by data that
// arrived twice. Lost and delayed ACKs only lower the count.
type tally struct {
	resends []*resend
	surplus int
	// The stretch ends when the ACK is beyond the last retransmission's flight, and has reached the last duplicate's.
	resentHigh, duplicateHigh model.Seq
	// A count that begins below doubtfulBelow is void.
	doubtfulBelow, from model.Seq
	// settledAt is where late answers to the stretch before are out of the way.
	settledAt model.Seq
}

// distrust voids any count that includes data below end.
func (t *tally) distrust(end model.Seq) { t.doubtfulBelow = max(t.doubtfulBelow, end) }

func (t *tally) noteDuplicate(high model.Seq) {
	t.surplus++
	t.duplicateHigh = high
}

func (t *tally) isComplete(oldest model.Seq) bool {
	return len(t.resends) > 0 && oldest > t.resentHigh && oldest >= t.duplicateHigh
}

func (f *flow) enterTally(r *resend) {
	t := &f.tally
	if len(t.resends) == 0 {
		t.surplus, t.from = 0, min(f.oldest, r.Start)
		if run := f.standing(); run != nil && f.oldest >= t.settledAt {
			t.surplus = run.sure
		}
	}
	t.resends, t.resentHigh = append(t.resends, r), f.high
}

func (f *flow) closeTally() {
	t := &f.tally
	if t.from >= t.doubtfulBelow && !f.pathDuplicates {
		for _, r := range t.resends {
			if t.surplus == len(t.resends) {
				r.proveNeedless(byAckCount, f.acks.frame)
			}
			r.cleared = t.surplus == 0
		}
	}
	t.resends, t.settledAt = nil, f.high
}
