package audit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tcpcheck/tcpcheck/model"
)

// Script writes the episode as a .talk script without a variant line. It starts with the flight that was outstanding
// before the episode, or before an earlier one that led to it.
func (e Episode) Script() (string, error) {
	if e.excerpt == nil {
		return "", errors.New("its packets were not kept")
	}
	if e.Kind == unseenTrigger {
		return "", errors.New("the capture lacks its ACKs")
	}
	flight, rest, err := e.excerpt.split()
	if err != nil {
		return "", err
	}
	w := newScriptWriter(e.excerpt, flight, rest)
	w.lines = []scriptLine{{event: w.startText(flight, rest), frame: flight[0].frame}}
	for _, ev := range slices.Concat(flight, rest) {
		if err := w.add(ev); err != nil {
			return "", err
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# The episode in frame %d of a capture. cwnd and ssthresh are guessed from the flight.\n", e.Frame)
	for _, line := range w.lines {
		fmt.Fprintf(&text, "%-48s # frame %d\n", line.event+" => "+cmp.Or(strings.Join(line.sent, " "), "-"), line.frame)
	}
	return text.String(), nil
}

var errAwayFromSender = errors.New("the capture does not show it as the sender saw it; take one at the sender")

// split returns the data outstanding before the first sign of trouble, and the events from there to the episode's end.
func (x *excerpt) split() (flight, rest []event, err error) {
	first := slices.IndexFunc(x.events, func(e event) bool { return e.frame == x.fromFrame })
	last := slices.IndexFunc(x.events, func(e event) bool { return e.frame == x.lastFrame })
	if first < 0 || last < 0 {
		return nil, nil, fmt.Errorf("it has more than %d packets", maxEvents)
	}
	start, oldest := first, x.events[first].data.Start
	for i := first - 1; i >= 0; i-- {
		if e := x.events[i]; e.advances && e.sacked.Empty() {
			oldest = e.ack
			break
		} else if e.isAck() {
			start, oldest = i, e.ack
		}
	}
	for _, e := range x.events[:start] {
		if e.resend == nil && e.data.End > oldest {
			e.data.Start = max(e.data.Start, oldest)
			flight = append(flight, e)
		}
	}
	if len(flight) == 0 || flight[0].data.Start != oldest {
		return nil, nil, errAwayFromSender
	}
	end, acked := start, oldest
	for ; end < len(x.events); end++ {
		e := x.events[end]
		if end > last && acked >= x.recover && (e.isAck() || e.resend != nil && e.resend.trigger.isTimer()) {
			break
		}
		acked = max(acked, e.ack)
	}
	return flight, x.events[start:end], nil
}

type scriptLine struct {
	event string
	sent  []string
	frame int
}

// scriptWriter turns bytes into numbered segments.
type scriptWriter struct {
	*excerpt
	// edges are where segments start, and where the last one ends.
	edges        []model.Seq
	oldest, high model.Seq
	// stamps are those of each segment's copies.
	stamps map[int][]uint32
	echo   string
	lines  []scriptLine
}

func newScriptWriter(x *excerpt, flight, rest []event) *scriptWriter {
	const leastSegment = 64 // an absurd MSS must not cut a packet into a million
	start := flight[0].data.Start
	w := &scriptWriter{excerpt: x, oldest: start, high: start, stamps: map[int][]uint32{}, echo: "syn"}
	for _, e := range slices.Concat(flight, rest) {
		if e.isAck() {
			continue
		}
		w.edges = append(w.edges, e.data.Start, e.data.End)
		for size, edge := model.Seq(x.segmentSize), e.data.Start; size >= leastSegment && edge < e.data.End; edge += size {
			w.edges = append(w.edges, edge)
		}
	}
	slices.Sort(w.edges)
	w.edges = slices.Compact(w.edges)
	return w
}

// number is that of the segment in which a byte lies.
func (w *scriptWriter) number(n model.Seq) int {
	i, found := slices.BinarySearch(w.edges, n)
	if found {
		return i + 1
	}
	return i
}

func (w *scriptWriter) segments(s model.Span) model.Span {
	return model.Span{Start: model.Segment(max(w.number(s.Start), 1)), End: model.Segment(w.number(s.End))}
}

func (w *scriptWriter) startText(flight, rest []event) string {
	cwnd := w.number(flight[len(flight)-1].data.End) - 1
	ssthresh, window := fmt.Sprint(max(cwnd, 2)), max(model.MaxWindow, 2*cwnd)
	if w.slowStart {
		ssthresh = "inf"
	}
	if i := slices.IndexFunc(rest, event.isAck); i >= 0 && w.handshake && w.segmentSize > 0 {
		window = min(window, max(cwnd, int(rest[i].window)<<w.scale/w.segmentSize))
	}
	text := fmt.Sprintf("start cwnd=%d ssthresh=%s window=%d", cwnd, ssthresh, window)
	if w.edges[len(w.edges)-1] == w.dataEnd {
		text += fmt.Sprintf(" segments=%d", len(w.edges)-1)
	}
	return text
}

func (w *scriptWriter) add(e event) error {
	if e.isAck() {
		w.oldest = e.ack
		w.lines = append(w.lines, scriptLine{event: w.ackText(e), frame: e.frame})
		return nil
	}
	if e.data.Start > w.high || e.data.End <= w.oldest || e.resend == nil && e.data.Start < w.high {
		return errAwayFromSender
	}
	if e.resend != nil && e.resend.trigger == timeout {
		w.lines = append(w.lines, scriptLine{event: "timeout", frame: e.frame})
	} else if e.resend != nil && e.resend.trigger == probe {
		w.lines = append(w.lines, scriptLine{event: "timeout probe", frame: e.frame})
	}
	line := &w.lines[len(w.lines)-1]
	for n := w.number(e.data.Start); n < w.number(e.data.End); n++ {
		line.sent, w.stamps[n] = append(line.sent, fmt.Sprint(n)), append(w.stamps[n], e.stamp)
	}
	w.high = max(w.high, e.data.End)
	return nil
}

func (w *scriptWriter) ackText(e event) string {
	next := max(w.number(e.ack), 1)
	text := fmt.Sprintf("ack %d", next)
	if duplicate := w.segments(e.dsack); duplicate.Len() > 0 {
		text += " dsack=" + duplicate.String()
	}
	var sacked model.Ranges
	for block := range e.sacked.All() {
		sacked = sacked.Add(w.segments(block))
	}
	if !sacked.Empty() {
		text += " sack=" + sacked.String()
	}
	if w.timestamps {
		for n := next - 1; n >= 1; n-- {
			if nth := slices.Index(w.stamps[n], e.stamp); nth >= 0 {
				w.echo = fmt.Sprintf("%d/%d", n, nth+1)
				break
			}
		}
		text += " echo=" + w.echo
	}
	if e.carriesData {
		text += " data"
	}
	return text
}
