package audit

import (
	"slices"
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

const (
	// maxEvents bounds the packets that are kept before an episode, and from it.
	maxEvents = 4096
	// afterglow is how many packets are kept once an episode's data is acknowledged: its duplicates are among them.
	afterglow = 16
)

// event is a data packet, or else an ACK.
type event struct {
	frame int
	at    time.Duration
	// stamp is the timestamp of data, and the echo of an ACK.
	stamp  uint32
	data   model.Span
	resend *resend

	ack                   model.Seq
	sacked                model.Ranges
	dsack                 model.Span
	window                uint16
	advances, carriesData bool
}

func (e event) isAck() bool { return e.ack != 0 }

// keeper shares out the room for episodes' packets.
type keeper struct {
	Options
	plain, violating int
}

func newKeeper(options Options) *keeper { return &keeper{Options: options} }

func (k *keeper) isOff() bool { return k.Options == Options{} }

// clip is the packets around an episode, from the flight that was outstanding before it.
type clip struct {
	events []event
	// until is the ACK after which only left more packets are taken.
	until model.Seq
	left  int
}

// history keeps the packets of the data in flight, so that an episode can be shown from before it began.
type history struct {
	keeper *keeper
	recent []event
	oldest model.Seq
	// filling is the episodes whose clips still grow, and kept those that have one.
	filling, kept []*episode
}

func (h *history) add(e event) {
	if h.keeper.isOff() {
		return
	}
	h.oldest = max(h.oldest, e.ack)
	h.recent = append(h.recent, e)
	// Near the receiver nothing is outstanding, so a few packets stay in any case.
	for len(h.recent) > maxEvents || len(h.recent) > 2*afterglow && h.recent[0].data.End <= h.oldest {
		h.recent = h.recent[1:]
	}
	h.filling = slices.DeleteFunc(h.filling, func(filled *episode) bool {
		c := filled.clip
		if c == nil || c.left == 0 || len(c.events) >= 2*maxEvents {
			return true
		}
		if c.events = append(c.events, e); h.oldest >= c.until {
			c.left--
		}
		return false
	})
}

func (h *history) begin(e *episode, high model.Seq) {
	if h.keeper.isOff() {
		return
	}
	before := h.recent
	if e.after != nil && e.after.clip != nil && len(e.after.clip.events) < maxEvents && slices.Contains(h.filling, e.after) {
		before = e.after.clip.events
	}
	e.clip = &clip{events: slices.Clone(before)}
	h.extend(e, high)
	h.kept = append(h.kept, e)
	h.shed()
}

func (h *history) extend(e *episode, high model.Seq) {
	if e.clip == nil {
		return
	}
	e.clip.until, e.clip.left = high, afterglow
	if !slices.Contains(h.filling, e) {
		h.filling = append(h.filling, e)
	}
}

// shed drops the clip of an episode that is long over, unless there is room for it.
func (h *history) shed() {
	const undecided = 8
	if len(h.kept) > undecided {
		h.keeper.decide(h.kept[0], h.kept[0].judge())
		h.kept = h.kept[1:]
	}
}

func (k *keeper) decide(e *episode, judged Episode) {
	switch {
	case judged.Has(k.Frame):
	case judged.Violations > 0 && k.violating < k.Keep:
		k.violating++
	case k.plain < k.Keep:
		k.plain++
	default:
		e.clip = nil
	}
}

// excerpt is a clip, with what a script needs to know of its connection.
type excerpt struct {
	events []event
	// fromFrame is the first retransmission of the episodes that led up to this one.
	fromFrame, lastFrame int
	recover, dataEnd     model.Seq
	slowStart            bool
	segmentSize          int
	// scale is the receiver's window scale, if the handshake was seen.
	scale                       uint8
	handshake, sack, timestamps bool
}

func (f *flow) excerptOf(e *episode, judged Episode, c Connection) *excerpt {
	if slices.Contains(f.history.kept, e) {
		f.history.keeper.decide(e, judged)
	}
	if e.clip == nil {
		return nil
	}
	lead := e
	for lead.after != nil && lead.after.first().frame >= e.clip.events[0].frame {
		lead = lead.after
	}
	return &excerpt{events: e.clip.events, fromFrame: lead.first().frame, lastFrame: e.last().frame, recover: e.recover,
		dataEnd: f.dataEnd, slowStart: lead.firstOfFlow && c.Handshake, segmentSize: f.segmentSize(),
		scale: f.peer.syn.scale, handshake: c.Handshake, sack: c.SACK, timestamps: c.Timestamps}
}
