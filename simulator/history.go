package simulator

import "time"

// history has an entry for each outstanding number, oldest first.
type history struct {
	entries []sending
	start   int
}

type sending struct {
	at     time.Duration // of the latest copy
	resent bool
}

func (h *history) len() int         { return len(h.entries) - h.start }
func (h *history) at(i int) sending { return h.entries[h.start+i] }

// note records a packet with the numbers from one place up to another.
func (h *history) note(from, to int, now time.Duration) {
	for i := from; i < min(to, h.len()); i++ {
		h.entries[h.start+i] = sending{now, true}
	}
	for h.len() < to {
		h.entries = append(h.entries, sending{at: now})
	}
}

func (h *history) forget(count int) {
	if h.start += count; h.start > len(h.entries)/2 {
		h.entries, h.start = h.entries[:copy(h.entries, h.entries[h.start:])], 0
	}
}

// anyResent reports whether one of the oldest so many numbers was sent twice.
func (h *history) anyResent(count int) bool {
	for i := range count {
		if h.at(i).resent {
			return true
		}
	}
	return false
}
