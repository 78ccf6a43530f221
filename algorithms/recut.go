package algorithms

import "github.com/tcpcheck/tcpcheck/model"

// HalfCwndEachTimeout is [HalfCwnd] that also cuts when the same segment times out again, as the baseline of Gurtov's
// "Effect of Delays on TCP Performance" §2.1 does. cwnd is 1 by then, so one long spike leaves ssthresh at its floor.
// RFC 5681 §3.1 has since forbidden that.
type HalfCwndEachTimeout struct {
	// justCut lasts from a timeout's cut to the end of that timeout.
	justCut bool
}

func (cc HalfCwndEachTimeout) Grow(c Conn, ack Ack) (CongestionControl, Conn) {
	_, c = HalfCwnd{}.Grow(c, ack)
	return cc, c
}

func (HalfCwndEachTimeout) Cut(c Conn, cause model.Cut) (CongestionControl, int) {
	_, ssthresh := HalfCwnd{}.Cut(c, cause)
	return HalfCwndEachTimeout{justCut: cause == model.Timeout}, ssthresh
}

func (cc HalfCwndEachTimeout) OnTimeout(c Conn) (CongestionControl, Conn) {
	if !cc.justCut {
		_, c.Ssthresh = HalfCwnd{}.Cut(c, model.Timeout)
	}
	return HalfCwndEachTimeout{}, c
}
