package properties

import (
	"fmt"

	"github.com/tcpcheck/tcpcheck/model"
)

// DefaultBurst is the limit of "maxburst" in Fall and Floyd's simulations, which RFC 6582 refers to.
const DefaultBurst = 4

// BurstBounded asks that one ACK releases at most limit packets.
func BurstBounded(limit int) model.Property {
	return model.Property{
		Name:      "burst-bounded",
		Summary:   fmt.Sprintf("one ACK releases at most %d packets", limit),
		Situation: "an ACK released a packet",
		Ignores:   model.AllTruth,
		Watch:     model.Watching(burstBounded{limit}),
	}
}

type burstBounded struct{ limit int }

func (m burstBounded) Observe(s *model.Step) (burstBounded, model.Finding) {
	if s.Event.Kind != model.AckArrival {
		return m, model.Finding{}
	}
	if len(s.Sent) > m.limit {
		return m, model.Violated("One ACK releases a burst of %d packets, %d more than the limit of %d.",
			len(s.Sent), len(s.Sent)-m.limit, m.limit)
	}
	return m, model.Finding{Exercised: len(s.Sent) > 0}
}
