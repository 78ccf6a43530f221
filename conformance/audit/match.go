package audit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tcpcheck/tcpcheck/conformance"
	"github.com/tcpcheck/tcpcheck/model"
)

// Match says which variants behave as the sender of an episode did.
type Match struct {
	Frame int `json:"frame"`
	// Script has a variant line for the best of them.
	Script string `json:"-"`
	// Same send exactly what the capture shows.
	Same []string `json:"same"`
	// Nearest are the others that follow it the longest.
	Nearest []Near `json:"nearest"`
}

// Near is a variant, and the first line of the script at which it differs.
type Near struct {
	Variant    string                 `json:"variant"`
	Difference conformance.Difference `json:"difference"`
}

const nearestShown = 3

// Match plays the episode's script to each variant that needs no option which the connection lacked.
func (e Episode) Match(variants []model.Variant) (Match, error) {
	text, err := e.Script()
	if err != nil {
		return Match{}, err
	}
	script, err := conformance.Parse("script", "\n"+text) // the variant line will be the first
	if err != nil {
		return Match{}, err
	}
	match := Match{Frame: e.Frame, Same: []string{}, Nearest: []Near{}}
	for _, v := range e.excerpt.candidates(variants) {
		name := strings.Join(append([]string{v.Name}, v.Settings.Pairs()...), " ")
		if differences := script.Drive(v); len(differences) == 0 {
			match.Same = append(match.Same, name)
		} else {
			match.Nearest = append(match.Nearest, Near{name, differences[0]})
		}
	}
	slices.SortStableFunc(match.Nearest, func(a, b Near) int { return cmp.Compare(b.Difference.Line, a.Difference.Line) })
	match.Nearest = match.Nearest[:min(len(match.Nearest), nearestShown)]
	match.Script = text
	if len(match.Same) > 0 {
		match.Script = "variant " + match.Same[0] + "\n" + text
	} else if len(match.Nearest) > 0 {
		match.Script = "variant " + match.Nearest[0].Variant + "\n" + text
	}
	return match, nil
}

func (x *excerpt) candidates(variants []model.Variant) (fitting []model.Variant) {
	for _, base := range variants {
		for _, v := range x.configurations(base) {
			if o := v.Options; !o.PacketNumbers && (x.sack || !o.SACK) && (x.timestamps || !o.Timestamps) {
				fitting = append(fitting, v)
			}
		}
	}
	return fitting
}

// configurations gives a variant with Linux's switches the connection's options, and tries both ways those that a
// capture does not show.
func (x *excerpt) configurations(base model.Variant) (all []model.Variant) {
	word := map[bool]string{true: "on", false: "off"}
	for _, frto := range []bool{true, false} {
		for _, tlp := range slices.Compact([]bool{x.sack, false}) {
			v, err := base.With(model.Settings{"sack": word[x.sack], "timestamps": word[x.timestamps], "frto": word[frto], "tlp": word[tlp]})
			if err != nil {
				return []model.Variant{base}
			}
			all = append(all, v)
		}
	}
	return all
}
