package counterexamples

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Style says how a diagram is drawn.
type Style struct {
	// Color uses ANSI colours. Nothing is told by colour alone.
	Color bool
}

const (
	red    = "31"
	yellow = "33"
	faint  = "2"
	bold   = "1"
)

func (s Style) paint(color, text string) string {
	if !s.Color || color == "" || text == "" {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[0m"
}

// Diagram draws the run as a sequence diagram for a terminal, between its headline and the rule that broke.
func (r *Run) Diagram(style Style) string {
	if r.stored != nil {
		return fmt.Sprintf("%s\nStep %d: %s\n", r.Headline(), len(r.stored.Steps), r.Violation)
	}
	scenes := r.Story()
	d := diagram{Style: style, senderWidth: len("sender"), pathWidth: 26}
	for _, scene := range scenes {
		for _, note := range scene.Notes {
			d.senderWidth = max(d.senderWidth, width(note))
		}
		for _, arrow := range scene.Arrows {
			d.pathWidth = max(d.pathWidth, width(arrow.Caption())+10)
		}
	}
	d.WriteString(style.paint(bold, r.Headline()) + "\n\n")
	d.WriteString(style.paint(faint, fmt.Sprintf("  step  %*s %*s receiver", d.senderWidth, "sender", d.pathWidth+2, "")) + "\n")
	for i, scene := range scenes {
		if i+1 == r.Loop {
			d.WriteString(style.paint(red, "        from here on it repeats for ever:") + "\n")
		}
		d.scene(i+1, scene, r.Violation != "" && i == len(scenes)-1)
	}
	if r.Violation != "" {
		d.WriteString("\n" + style.paint(red, fmt.Sprintf("Step %d: %s", len(scenes), r.Violation)) + "\n")
	}
	return d.String()
}

type diagram struct {
	strings.Builder
	Style
	senderWidth, pathWidth int
}

func width(text string) int { return utf8.RuneCountInString(text) }

func (d *diagram) scene(number int, scene Scene, offending bool) {
	for row := range max(len(scene.Notes), len(scene.Arrows), 1) {
		margin, note, line, reply, color := strings.Repeat(" ", 6), "", strings.Repeat(" ", d.pathWidth), "", ""
		if row == 0 {
			margin = fmt.Sprintf("%6d", number)
		}
		if row < len(scene.Notes) {
			note = scene.Notes[row]
		}
		if row < len(scene.Arrows) {
			arrow := scene.Arrows[row]
			line, reply, color = d.line(arrow), arrow.Reply, arrow.color()
		}
		if offending {
			margin, color = d.paint(red, ">>"+margin[2:]), red
		}
		text := fmt.Sprintf("%s  %*s │%s│ %s", margin, d.senderWidth, note, d.paint(color, line), reply)
		d.WriteString(strings.TrimRight(text, " ") + "\n")
	}
}

func (d *diagram) line(a Arrow) string {
	caption := " " + a.Caption() + " "
	rule := func(mark string, taken int) string { return strings.Repeat(mark, d.pathWidth-width(caption)-taken) }
	switch {
	case a.Fate == None:
		return strings.Repeat(" ", d.pathWidth)
	case a.Ack:
		return "<" + rule("─", 3) + caption + "──"
	case a.Fate == Lost:
		return "──" + caption + "──✗" + rule(" ", 5)
	case a.Fate == Held:
		return "──" + caption + "──┄┄" + rule(" ", 6)
	case a.Fate == Released:
		return "  ┄┄" + caption + rule("─", 5) + ">"
	}
	return "──" + caption + rule("─", 3) + ">"
}

// Caption is the label together with the arrow's fate.
func (a Arrow) Caption() string {
	caption := a.Label
	if a.Needless {
		caption += ", needless"
	}
	return caption + map[Fate]string{Late: ", late", Lost: ", lost", Held: ", held back", Released: ", arrives late"}[a.Fate]
}

func (a Arrow) color() string {
	color := map[Fate]string{Late: yellow, Lost: red, Held: yellow, Released: yellow}[a.Fate]
	if a.Ack {
		return cmp.Or(color, faint)
	}
	return color
}
