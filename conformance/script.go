// Package conformance holds a sender against the outside. A [Script] says what a sender is told, and what it must
// send in reply.
package conformance

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/internal/textfile"
	"github.com/tcpcheck/tcpcheck/model"
)

const (
	// maxNumber bounds every number in a script, so that a slip of the finger cannot make a sender run for hours.
	maxNumber = 1_000_000
	// infinite is what ssthresh=inf stands for.
	infinite = math.MaxInt32
)

// Script is a .talk file. docs/formats.md describes the format.
type Script struct {
	// Name is what errors call it.
	Name     string
	Variant  string
	Settings model.Settings
	// VariantLine is the number of the line that names them, or zero.
	VariantLine int
	Opening     model.Opening
	// Segments is the length of the transfer, or zero for an endless stream.
	Segments int
	// Lines are the events. The first is the start.
	Lines []Line

	source []string
}

// Line is one event of a script, and the reply that it expects.
type Line struct {
	// Number is its place in the file, from 1.
	Number int
	// Event lacks the stamps, which only a run can give.
	Event model.Event
	Echo  Echo
	Want  []model.Span
}

// Echo names the packet whose timestamp an ACK echoes: a copy of a segment, from 1. The zero Echo is the handshake.
type Echo struct {
	Segment model.Seq
	Copy    int
}

// Load reads a script from a file.
func Load(path string) (*Script, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse reads a script. Its errors start with name and the line.
func Parse(name, text string) (*Script, error) {
	s := &Script{Name: name, source: strings.Split(text, "\n")}
	for i, line := range s.source {
		code, _, _ := strings.Cut(line, "#")
		if strings.TrimSpace(code) == "" {
			continue
		}
		if err := s.parseLine(i+1, code); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
		}
	}
	if len(s.Lines) == 0 {
		return nil, fmt.Errorf("%s: the script has no start line, such as \"start cwnd=2 => 1 2\"", name)
	}
	return s, nil
}

var keywords = []string{"variant", "start", "ack", "timeout"}

func (s *Script) parseLine(number int, code string) error {
	left, right, hasReply := strings.Cut(code, "=>")
	words := strings.Fields(left)
	if len(words) == 0 {
		return errors.New("an event must stand before =>")
	}
	index, err := names.Find("keyword", words[0], keywords)
	if err != nil {
		return err
	}
	line, keyword, args := Line{Number: number}, keywords[index], words[1:]
	switch {
	case keyword == "variant" && !hasReply:
		s.VariantLine = number
		return s.parseVariant(args)
	case keyword == "variant":
		return errors.New("the variant line takes no =>")
	case (keyword == "start") != (len(s.Lines) == 0):
		return errors.New("a script has one start line, before all other events")
	case !hasReply:
		return errors.New("the line lacks => and what is sent in reply; write \"=> -\" for nothing")
	case keyword == "start":
		err = s.parseStart(&line, args)
	case keyword == "ack":
		err = parseAck(&line, args)
	case keyword == "timeout":
		err = parseTimeout(&line, args)
	}
	if err != nil {
		return err
	}
	line.Want, err = parseReply(strings.Fields(right))
	s.Lines = append(s.Lines, line)
	return err
}

func (s *Script) parseVariant(args []string) (err error) {
	if s.Variant != "" || len(s.Lines) > 0 || len(args) == 0 {
		return errors.New("a script names its variant once, before the start line: variant NAME [KEY=VALUE ...]")
	}
	s.Variant = args[0]
	s.Settings, err = model.ParseSettings(args[1:])
	return err
}

func (s *Script) parseStart(line *Line, args []string) error {
	s.Opening = model.Opening{Window: model.MaxWindow, Cwnd: 1, Ssthresh: infinite}
	into := func(n *int) func(string) error {
		return func(value string) (err error) {
			*n, err = parseNumber(value)
			return err
		}
	}
	err := parseKeys(args, []key{
		{"cwnd", into(&s.Opening.Cwnd)}, {"window", into(&s.Opening.Window)}, {"segments", into(&s.Segments)},
		{"ssthresh", func(value string) error {
			if strings.EqualFold(value, "inf") {
				return nil
			}
			return into(&s.Opening.Ssthresh)(value)
		}},
	})
	line.Event = model.Event{Kind: model.Write, Written: model.Endless}
	if s.Segments > 0 {
		line.Event.Written = model.Segment(s.Segments + 1)
	}
	return err
}

func parseAck(line *Line, args []string) error {
	if len(args) == 0 {
		return errors.New("ack takes the number of the segment that is expected next")
	}
	next, err := parseNumber(args[0])
	if err != nil {
		return err
	}
	line.Event = model.Event{Kind: model.AckArrival, Ack: model.Ack{Next: model.Segment(next)}}
	return parseKeys(args[1:], []key{{"echo", line.Echo.parse}})
}

func (e *Echo) parse(value string) error {
	if strings.EqualFold(value, "syn") {
		return nil
	}
	segment, nth, _ := strings.Cut(value, "/")
	n, err := parseNumber(segment)
	if err == nil {
		e.Segment = model.Segment(n)
		e.Copy, err = parseNumber(nth)
	}
	if err != nil {
		return fmt.Errorf("%q is neither SEGMENT/COPY nor syn", value)
	}
	return nil
}

func parseTimeout(line *Line, args []string) (err error) {
	line.Event = model.Event{Kind: model.Expiry, Timer: model.RetransmitTimer}
	if len(args) > 0 {
		timers := []model.Timer{model.RetransmitTimer, model.ProbeTimer, model.ReorderTimer, model.PacingTimer}
		line.Event.Timer, err = names.Pick("timer", strings.Join(args, " "), timers, model.Timer.String)
	}
	return err
}

// key is a KEY=VALUE that a line may have.
type key struct {
	name  string
	parse func(value string) error
}

func parseKeys(args []string, keys []key) error {
	var seen []string
	for _, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		k, err := names.Pick("key", name, keys, func(k key) string { return k.name })
		if err != nil {
			return err
		}
		if slices.Contains(seen, k.name) {
			return fmt.Errorf("%s is given twice", k.name)
		}
		seen = append(seen, k.name)
		if err := k.parse(value); err != nil {
			return fmt.Errorf("%s: %w", k.name, err)
		}
	}
	return nil
}

func parseReply(words []string) ([]model.Span, error) {
	if len(words) == 0 {
		return nil, errors.New("nothing follows =>; write \"=> -\" if nothing is sent")
	}
	if slices.Equal(words, []string{"-"}) {
		return nil, nil
	}
	spans := make([]model.Span, len(words))
	for i, word := range words {
		var err error
		if spans[i], err = parseSpan(word); err != nil {
			return nil, err
		}
	}
	return spans, nil
}

func parseSpan(word string) (model.Span, error) {
	from, to, isRange := strings.Cut(word, "-")
	if !isRange {
		to = from
	}
	first, err1 := parseNumber(from)
	last, err2 := parseNumber(to)
	if err1 != nil || err2 != nil || last < first {
		return model.Span{}, fmt.Errorf("%q is neither a segment from 1 to %d nor a range such as 3-5", word, maxNumber)
	}
	return model.Span{Start: model.Segment(first), End: model.Segment(last + 1)}, nil
}

func parseNumber(word string) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > maxNumber {
		return 0, fmt.Errorf("%q is not a whole number from 1 to %d", word, maxNumber)
	}
	return n, nil
}
