package algorithms

import (
	"reflect"

	"github.com/tcpcheck/tcpcheck/model"
)

// Parts is a choice of one part for each job.
type Parts struct {
	Guard    Guard
	Recovery Recovery
	Detector Detector
	Response Response
	Growth   Growth
}

// Guard says whether duplicate ACKs may start a fast retransmit.
type Guard interface {
	Admits(Conn) bool
}

// Recovery runs fast recovery.
type Recovery interface {
	// Start is called once ssthresh is cut and the phase is fast recovery.
	Start(Conn) (Recovery, Conn)
	// OnAck gets every ACK in fast recovery, and ends it by changing the phase.
	OnAck(Conn, Ack) (Recovery, Conn)
}

// Detector finds out whether a cut was spurious.
type Detector interface {
	// OnCut sees the connection just before a cut.
	OnCut(Conn, model.Cut) Detector
	// OnAck sees each ACK before the other parts do.
	OnAck(Conn, Ack) (Detector, Conn, Decision)
	// Undecided reports whether it may still declare a cut spurious.
	Undecided() bool
}

// Decision is what a detector makes of an ACK.
type Decision uint8

const (
	// Proceed leaves the ACK to the other parts.
	Proceed Decision = iota
	// Handled says that the detector has answered the ACK itself.
	Handled
	// SpuriousTimeout declares the latest timeout spurious.
	SpuriousTimeout
)

// Response sets the windows once a cut is declared spurious.
type Response interface {
	// OnCut sees the connection just before a cut.
	OnCut(Conn, model.Cut) Response
	OnSpurious(Conn, Ack) Conn
	// Forget is called when no declaration can follow. What it drops, a search need not tell apart.
	Forget() Response
}

// Growth opens cwnd on an advancing ACK outside fast recovery.
type Growth interface {
	Grow(Conn, Ack) (Growth, Conn)
}

// With returns p with those parts replaced that changes has.
func (p Parts) With(changes Parts) Parts {
	slots, changed := reflect.ValueOf(&p).Elem(), reflect.ValueOf(changes)
	for i := range slots.NumField() {
		if !changed.Field(i).IsZero() {
			slots.Field(i).Set(changed.Field(i))
		}
	}
	return p
}
