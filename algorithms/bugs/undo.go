package bugs

import (
	"github.com/tcpcheck/tcpcheck/algorithms"
	"github.com/tcpcheck/tcpcheck/model"
)

func seededExhibits() []Exhibit {
	return []Exhibit{
		card{
			name: "undo-resave", summary: "a second timeout saves the window again", source: "seeded",
			twin: "frto-revert", property: "undo-exact", faults: "2S",
		}.with(algorithms.Parts{Response: resave{}}),
		card{
			name: "undo-doubles", summary: "the undo restores twice the saved ssthresh", source: "seeded",
			twin: "frto-revert", property: "undo-exact", faults: "1S",
		}.with(algorithms.Parts{Response: doubles{algorithms.Revert{}}}),
	}
}

// resave saves the windows at every cut, and so loses those from before the first.
type resave struct{ saved algorithms.Response }

func (resave) Forget() algorithms.Response { return resave{} }

func (resave) OnCut(c algorithms.Conn, cause model.Cut) algorithms.Response {
	return resave{algorithms.Revert{}.OnCut(c, cause)}
}

func (b resave) OnSpurious(c algorithms.Conn, ack algorithms.Ack) algorithms.Conn {
	return b.saved.OnSpurious(c, ack)
}

// doubles takes the saved ssthresh for one that was already halved.
type doubles struct{ right algorithms.Response }

func (b doubles) Forget() algorithms.Response { return doubles{b.right.Forget()} }

func (b doubles) OnCut(c algorithms.Conn, cause model.Cut) algorithms.Response {
	return doubles{b.right.OnCut(c, cause)}
}

func (b doubles) OnSpurious(c algorithms.Conn, ack algorithms.Ack) algorithms.Conn {
	c = b.right.OnSpurious(c, ack)
	c.Ssthresh *= 2
	return c
}
