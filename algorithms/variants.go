package algorithms

import (
	"fmt"

	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/model"
)

type recipe struct {
	name, summary, source string
	parts                 Parts
}

func recipes() []recipe {
	reno := Parts{Guard: NoGuard{}, Recovery: Reno{}, Detector: NoDetector{}, Response: Halve{}, Growth: AckCounting{}}
	newReno := reno.With(Parts{Guard: Careful{}, Recovery: NewReno{}})
	return []recipe{
		{"reno", "fast retransmit and fast recovery", "RFC 5681", reno},
		{"newreno", "Reno that repairs several losses in one recovery", "RFC 6582", newReno},
		{"newreno-less-careful", "NewReno with the weaker guard on fast retransmit", "RFC 2582 §5",
			newReno.With(Parts{Guard: LessCareful{}})},
		{"frto", "NewReno that tests a timeout with new data", "RFC 5682 §2",
			newReno.With(Parts{Detector: FRTO{}})},
		{"frto-2003", "F-RTO as first published", "Sarolahti, Kojo, Raatikainen 2003",
			newReno.With(Parts{Detector: FRTO2003{}})},
		{"frto-revert", "F-RTO that restores the window", "Sarolahti's dissertation §5.2",
			newReno.With(Parts{Detector: FRTO{}, Response: Revert{}})},
		{"eifel-2000", "NewReno that tests a timeout with timestamps", "Ludwig, Katz 2000",
			newReno.With(Parts{Detector: Eifel2000{}, Response: Revert{}})},
		{"eifel", "Eifel that allows for a window of lost ACKs", "RFC 3522",
			newReno.With(Parts{Detector: Eifel{}, Response: Revert{}})},
	}
}

// Variants lists the stock variants.
func Variants() []model.Variant {
	var variants []model.Variant
	for _, r := range recipes() {
		variants = append(variants,
			r.parts.Variant(model.Variant{Name: r.name, Summary: r.summary, Source: r.source, Promises: PromisesOf(r.name)}))
	}
	return variants
}

// PartsOf returns the parts of a stock variant. It panics if there is none of that name.
func PartsOf(variant string) Parts {
	r, err := names.Pick("variant", variant, recipes(), func(r recipe) string { return r.name })
	if err != nil {
		panic(fmt.Sprintf("algorithms.PartsOf: %v", err))
	}
	return r.parts
}
