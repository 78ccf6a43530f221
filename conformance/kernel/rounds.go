package kernel

import (
	"github.com/tcpcheck/tcpcheck/conformance"
	"github.com/tcpcheck/tcpcheck/model"
)

// rounds puts times to a script, which has none. With SACK the kernel judges by the clock, so an ACK must come a round
// trip after the packet that it is for. Everything else follows at once: a window travels as one burst.
type rounds struct {
	timestamps bool
	// fresh is the data whose latest copy was sent in this round.
	fresh, resent, reported model.Ranges
	copies                  map[model.Seq]int
	// due is the new data of the previous round.
	due             model.Span
	newFrom, unsent model.Seq
}

func newRounds(timestamps bool) *rounds {
	return &rounds{timestamps: timestamps, copies: map[model.Seq]int{}, newFrom: model.First, unsent: model.First}
}

func (r *rounds) with(ack model.Ack) model.Ranges {
	return r.reported.Union(ack.Sack).Add(model.Span{Start: model.First, End: ack.Next})
}

// begins reports whether a line is an ACK for a packet of this round. Where an ACK could be for either copy of a
// segment, it is for the earlier as long as first copies of the previous round are due.
func (r *rounds) begins(line conformance.Line) bool {
	ack := line.Event.Ack
	reported := r.with(ack)
	news := reported.Minus(r.reported)
	news = news.Minus(news.Minus(r.fresh))
	if !news.Minus(r.resent).Empty() {
		return true
	}
	if r.timestamps {
		if echo := line.Echo; news.Below(ack.Next).Contains(echo.Segment) && echo.Nth == r.copies[echo.Segment] {
			return true
		}
		news = news.From(ack.Next)
	}
	return !news.Empty() && max(r.due.Start, reported.Highest().End) >= r.due.End
}

// advance takes in a line's event, and reports whether that ends the round.
func (r *rounds) advance(line conformance.Line) bool {
	timeout := line.Event.Timer&(model.RetransmitTimer|model.ProbeTimer) != 0
	ends := timeout || r.begins(line)
	if r.reported = r.with(line.Event.Ack); ends {
		r.due, r.newFrom, r.fresh = model.Span{Start: r.newFrom, End: r.unsent}, r.unsent, model.Ranges{}
	}
	if timeout {
		r.due = model.Span{}
	}
	return ends
}

func (r *rounds) send(packets []model.Span) {
	for _, data := range packets {
		if data.Start < r.unsent {
			r.resent, r.reported = r.resent.Add(data), r.reported.Remove(data) // the receiver may have reneged
		}
		r.copies[data.Start]++
		r.fresh, r.unsent = r.fresh.Add(data), max(r.unsent, data.End)
	}
}
