// Package bugs has senders that are wrong on purpose. Each is a stock variant with one wrong part, and shows that a
// property can fail.
package bugs

import (
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/model"
)

// Variants lists the bugs. Each makes the promises of the variant that it was seeded in.
func Variants() []model.Variant {
	return []model.Variant{
		seed("undo-resave", "a second timeout saves the window again", "frto-revert",
			algorithms.Parts{Response: resave{}}),
		seed("undo-doubles", "the undo restores twice the saved ssthresh", "frto-revert",
			algorithms.Parts{Response: doubles{algorithms.Revert{}}}),
	}
}

func seed(name, summary, twin string, wrong algorithms.Parts) model.Variant {
	return algorithms.PartsOf(twin).With(wrong).Variant(model.Variant{
		Name: "bug/" + name, Summary: summary, Source: "seeded in " + twin, Promises: algorithms.PromisesOf(twin),
	})
}
