package audit

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/tcpcheck/tcpcheck/model"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

// Page is a self-contained HTML report of the episodes that kept their packets. See [Options].
type Page struct {
	sections []section
	leftOut  int
}

type section struct {
	Connection Connection
	Episode    Episode
	Plot       plot
}

// Add draws a connection's episodes.
func (p *Page) Add(c Connection) {
	episodes := c.Episodes
	c.Episodes = nil
	for _, e := range episodes {
		if e.excerpt == nil {
			p.leftOut++
			continue
		}
		drawn := plotOf(e)
		e.excerpt = nil
		p.sections = append(p.sections, section{c, e, drawn})
	}
}

// Write puts the episodes with violations first.
func (p *Page) Write(out io.Writer, name string, summary Summary) error {
	slices.SortStableFunc(p.sections, func(a, b section) int { return b.Episode.Violations - a.Episode.Violations })
	return pageTemplate.Execute(out, struct {
		Name     string
		Summary  Summary
		Sections []section
		LeftOut  int
	}{name, summary, p.sections, p.leftOut})
}

// The area of a plot, within page.html's view box.
const plotLeft, plotRight, plotTop, plotBottom = 90, 870, 24, 290

// plot has sequence numbers going up, and packets from left to right. They are evenly spaced, since on a time axis a
// timeout would squeeze all else into a line.
type plot struct {
	Marks          []plotMark
	Pauses         []plotLabel
	Frames, Levels []plotLabel
	// AckLine is the SVG path of the cumulative ACK.
	AckLine string
}

type plotMark struct {
	// Shape is the name of a symbol in page.html, or empty for a bar alone.
	Shape, Class, Title string
	X, Top, Bottom, Y   int
	Flagged             bool
}

type plotLabel struct {
	At   int
	Text string
}

func plotOf(e Episode) (p plot) {
	events := e.excerpt.events
	low, high := model.Endless, model.Seq(0)
	for _, ev := range events {
		low, high = min(low, max(ev.ack, ev.data.Start)), max(high, ev.ack, ev.data.End)
	}
	y := func(n model.Seq) int {
		return plotBottom - int(float64(min(max(n, low), high)-low)/float64(max(high-low, 1))*(plotBottom-plotTop))
	}
	const ticks, labelHeight = 4, 12
	labelledAt := 0
	for i := range model.Seq(ticks + 1) {
		level := low + (high-low)*i/ticks
		p.Levels = append(p.Levels, plotLabel{y(level), fmt.Sprint(relative(level))})
	}
	for i, ev := range events {
		x := plotLeft + (2*i+1)*(plotRight-plotLeft)/(2*len(events))
		bar := func(s model.Span, class, shape, title string) {
			p.Marks = append(p.Marks, plotMark{Shape: shape, Class: class, X: x, Top: y(s.End), Bottom: max(y(s.Start), y(s.End)+1),
				Y: (y(s.Start) + y(s.End)) / 2, Title: fmt.Sprintf("frame %d, %.6f s: %s", ev.frame, ev.at.Seconds(), title),
				Flagged: slices.ContainsFunc(e.Findings, func(f Finding) bool { return slices.Contains(f.Frames, ev.frame) })})
		}
		if i%(len(events)/12+1) == 0 {
			p.Frames = append(p.Frames, plotLabel{x, fmt.Sprint(ev.frame)})
		}
		if ev.resend != nil && ev.resend.trigger.isTimer() && i > 0 {
			pause := plotLabel{At: x}
			if x-labelledAt >= labelHeight {
				pause.Text, labelledAt = fmt.Sprint(ev.resend.trigger, " after ", (ev.at-events[i-1].at).Round(time.Millisecond)), x
			}
			p.Pauses = append(p.Pauses, pause)
		}
		switch {
		case ev.resend != nil:
			r := ev.resend.judge()
			bar(ev.data, string(r.Verdict), string(r.Verdict), fmt.Sprintf("seq %d again, %s", r.Seq, r.Reason()))
		case !ev.isAck():
			bar(ev.data, "data", "", fmt.Sprintf("seq %d+%d", relative(ev.data.Start), ev.data.Len()))
		default:
			p.AckLine += ackStep(p.AckLine == "", x, y(ev.ack))
			shape := map[bool]string{true: "ack", false: "duplicate"}[ev.advances]
			bar(model.Span{Start: ev.ack, End: ev.ack}, "ack", shape, fmt.Sprint("ACK ", relative(ev.ack)))
			for block := range ev.sacked.All() {
				bar(block, "sack", "", fmt.Sprintf("SACK %d+%d", relative(block.Start), block.Len()))
			}
			if ev.dsack.Len() > 0 {
				bar(ev.dsack, "sack", "dsack", fmt.Sprintf("D-SACK %d+%d", relative(ev.dsack.Start), ev.dsack.Len()))
			}
		}
	}
	return p
}

func ackStep(first bool, x, y int) string {
	if first {
		return fmt.Sprintf("M%d %d", x, y)
	}
	return fmt.Sprintf("H%dV%d", x, y)
}
