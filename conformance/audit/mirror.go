package audit

import (
	"time"

	"github.com/tcpcheck/tcpcheck/conformance/audit/internal/capture"
)

// How far apart two sightings of a packet may be, with an IP ID to tell packets apart and without.
const (
	numberedCopyDelay = 100 * time.Millisecond
	bareCopyDelay     = time.Millisecond
)

// mirror recognises the second sighting of a packet, as by a mirror port or on two interfaces of one host.
type mirror struct {
	recent [2][16]sighting
	seen   [2]uint32
	// doubles says that a packet was repeated which no TCP repeats so soon.
	doubles bool
}

type sighting struct {
	digest uint64
	at     time.Duration
	// replies is how many packets the other side had sent.
	replies uint32
	paired  bool
}

func (m *mirror) isCopy(side int, p *packet) bool {
	recent, occupies := &m.recent[side], p.Length > 0 || p.Has(capture.SYN|capture.FIN)
	for i := range recent {
		earlier := &recent[i]
		if earlier.digest != p.Digest {
			continue
		}
		switch delay := (p.at - earlier.at).Abs(); {
		case p.ID != 0 && delay < numberedCopyDelay:
			return true
		case delay >= bareCopyDelay:
		case m.doubles && !earlier.paired, occupies && earlier.replies == m.seen[1-side]:
			// Duplicate ACKs without an ID are all alike, so only every second one is a copy.
			m.doubles, earlier.paired = true, true
			return true
		default:
			p.maybeCopy = !m.doubles
		}
	}
	recent[m.seen[side]%uint32(len(recent))] = sighting{digest: p.Digest, at: p.at, replies: m.seen[1-side]}
	m.seen[side]++
	return false
}
