package algorithms

import (
	"maps"
	"slices"

	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/model"
)

// Setting is a key that picks a part by name.
type Setting struct {
	Key     string   `json:"key"`
	Summary string   `json:"summary"`
	Values  []string `json:"values"`
	apply   func(p *Parts, value int)
}

// option is one value of a setting.
type option[Part any] struct {
	name string
	part Part
}

func setting[Part any](key, summary string, slot func(*Parts) *Part, options []option[Part]) Setting {
	s := Setting{Key: key, Summary: summary, apply: func(p *Parts, value int) { *slot(p) = options[value].part }}
	for _, o := range options {
		s.Values = append(s.Values, o.name)
	}
	return s
}

// Settings lists the keys that every variant made of Parts takes.
func Settings() []Setting {
	return []Setting{
		setting("guard", "when duplicate ACKs may start a fast retransmit", func(p *Parts) *Guard { return &p.Guard },
			[]option[Guard]{{"none", NoGuard{}}, {"less-careful", LessCareful{}}, {"careful", Careful{}}}),
		setting("recovery", "how fast recovery runs", func(p *Parts) *Recovery { return &p.Recovery },
			[]option[Recovery]{{"reno", Reno{}}, {"newreno", NewReno{}}}),
		setting("detector", "how a spurious cut is detected", func(p *Parts) *Detector { return &p.Detector },
			[]option[Detector]{
				{"none", NoDetector{}}, {"frto", FRTO{}}, {"frto-2003", FRTO2003{}},
				{"eifel-2000", Eifel2000{}}, {"eifel", Eifel{}},
			}),
		setting("response", "what follows a detection", func(p *Parts) *Response { return &p.Response },
			[]option[Response]{{"halve", Halve{}}, {"revert", Revert{}}}),
	}
}

// apply picks parts by name, and returns the settings as they are spelled in [Settings].
func (p *Parts) apply(settings model.Settings) (model.Settings, error) {
	applied := model.Settings{}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		s, err := names.Pick("setting", key, Settings(), func(s Setting) string { return s.Key })
		if err != nil {
			return nil, err
		}
		value, err := names.Find(s.Key, settings[key], s.Values)
		if err != nil {
			return nil, err
		}
		s.apply(p, value)
		applied[s.Key] = s.Values[value]
	}
	return applied, nil
}

// Variant completes a variant that has its name and promises with a sender of these parts.
func (p Parts) Variant(v model.Variant) model.Variant {
	v.New, v.Options = p.New, p.options()
	v.Configure = func(settings model.Settings) (model.Variant, error) {
		parts, configured := p, v
		applied, err := parts.apply(settings)
		if err != nil {
			return model.Variant{}, err
		}
		configured.Settings = model.Settings{}
		maps.Copy(configured.Settings, v.Settings)
		maps.Copy(configured.Settings, applied)
		return parts.Variant(configured), nil
	}
	return v
}

func (p Parts) options() (o model.Options) {
	switch p.Detector.(type) {
	case Eifel, Eifel2000:
		o.Timestamps = true
	}
	return o
}
