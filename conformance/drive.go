package conformance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tcpcheck/tcpcheck/model"
)

// Difference is a line of a script at which a sender did something else.
type Difference struct {
	Line  int    `json:"line"`
	Event string `json:"event"`
	Want  string `json:"want"`
	Got   string `json:"got"`
	// Impossible says that the event could not happen to this sender. Got says why, and the run ended there.
	Impossible bool `json:"impossible,omitempty"`
}

func (d Difference) String() string {
	if d.Impossible {
		return fmt.Sprintf("%s cannot happen: %s", d.Event, d.Got)
	}
	return fmt.Sprintf("%s: the script expects %s, the sender sends %s", d.Event, d.Want, d.Got)
}

// Drive plays the script to a variant, and lists the lines at which it differs.
func (s *Script) Drive(v model.Variant) []Difference {
	d := driver{sender: v.New(s.Opening), options: v.Options, stamp: model.Handshake + 1, unsent: model.First,
		copies: map[model.Seq][]model.Stamp{}}
	var differences []Difference
	for _, line := range s.Lines {
		difference := Difference{Line: line.Number, Event: s.eventText(line), Want: replyText(line.Want)}
		sent, err := d.play(line)
		if err != nil {
			difference.Got, difference.Impossible = err.Error(), true
			return append(differences, difference)
		}
		if !slices.Equal(sent, line.Want) {
			difference.Got = replyText(sent)
			differences = append(differences, difference)
		}
	}
	return differences
}

// Rewrite returns the script's text with what the variant sends on the right of each =>. Comments stay. It fails if
// one of the events cannot happen to that variant.
func (s *Script) Rewrite(v model.Variant) (string, error) {
	source := slices.Clone(s.source)
	for _, d := range s.Drive(v) {
		if d.Impossible {
			return "", fmt.Errorf("%s:%d: %v", s.Name, d.Line, d)
		}
		code, comment, commented := strings.Cut(source[d.Line-1], "#")
		event, _, _ := strings.Cut(code, "=>")
		source[d.Line-1] = event + "=> " + d.Got
		if commented {
			source[d.Line-1] = fmt.Sprintf("%-*s #%s", len(code)-1, source[d.Line-1], comment)
		}
	}
	return strings.Join(source, "\n"), nil
}

func (s *Script) eventText(line Line) string {
	event, _, _ := strings.Cut(s.source[line.Number-1], "=>")
	return strings.TrimSpace(event)
}

func replyText(packets []model.Span) string {
	if len(packets) == 0 {
		return "-"
	}
	return strings.Trim(fmt.Sprint(packets), "[]")
}

// driver is the machine around a sender.
type driver struct {
	sender  model.Sender
	options model.Options
	running model.Timer
	stamp   model.Stamp
	unsent  model.Seq
	copies  map[model.Seq][]model.Stamp
}

func (d *driver) play(line Line) ([]model.Span, error) {
	event, err := d.complete(line)
	if err != nil {
		return nil, err
	}
	var out model.Output
	d.sender, out = d.sender.Step(event)
	d.running = d.running&^event.Timer&^out.Stop | out.Start
	for _, p := range out.Packets {
		for segment := p.Start; segment < p.End; segment++ {
			d.copies[segment] = append(d.copies[segment], d.stamp)
		}
		d.unsent = max(d.unsent, p.End)
		d.stamp++
	}
	d.stamp++
	return out.Packets, nil
}

// complete adds the stamps to a line's event.
func (d *driver) complete(line Line) (model.Event, error) {
	event, echo := line.Event, line.Echo
	event.Stamp = d.stamp
	switch {
	case event.Kind == model.Expiry && d.running&event.Timer == 0:
		return event, fmt.Errorf("the %v timer is not running", event.Timer)
	case event.Kind != model.AckArrival:
	case event.Ack.Next > d.unsent:
		return event, fmt.Errorf("segment %v was not sent", event.Ack.Next-1)
	case echo.Copy > len(d.copies[echo.Segment]):
		return event, fmt.Errorf("copy %d of segment %v was not sent", echo.Copy, echo.Segment)
	case !d.options.Timestamps:
	case echo.Copy == 0:
		event.Ack.Echo = model.Handshake
	default:
		event.Ack.Echo = d.copies[echo.Segment][echo.Copy-1]
	}
	return event, nil
}
