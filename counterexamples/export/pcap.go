package export

import (
	"bytes"

	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/internal/pcapout"
)

func writePcap(out *bytes.Buffer, run *counterexamples.Run, _ Options) error {
	// Wireshark takes a retransmission within a round trip of new data for reordering.
	w, err := onTheWire(run, roundTrip)
	if err != nil {
		return err
	}
	capture, err := pcapout.NewWriter(out, w.Connection)
	if err != nil {
		return err
	}
	for _, step := range w.steps {
		if step.ack != nil {
			if err := capture.Ack(*step.ack); err != nil {
				return err
			}
		}
		for _, data := range step.data {
			if err := capture.Data(data); err != nil {
				return err
			}
		}
	}
	return nil
}
