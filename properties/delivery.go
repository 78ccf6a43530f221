package properties

import "github.com/tcpcheck/tcpcheck/model"

// Delivery asks that, once faults stop, the oldest segment is acknowledged in the end. The monitor finds stalls; the
// search finds cycles.
func Delivery() model.Property {
	return model.Property{
		Name:      "delivery",
		Summary:   "without further faults the connection never stalls, and never goes round in circles",
		Situation: "data was waiting to be acknowledged",
		Ignores:   model.AllTruth &^ model.TruthAckLoss,
		Liveness:  true,
		Watch:     model.Watching(delivery{}),
	}
}

type delivery struct{}

func (m delivery) Observe(s *model.Step) (delivery, model.Finding) {
	waiting := s.Oldest < s.Written
	if waiting && s.Quiet && s.Running == 0 {
		return m, model.Violated("The connection stalls: segment %v is not acknowledged, nothing is under way, and no timer runs.",
			s.Oldest)
	}
	return m, model.Finding{Exercised: waiting}
}
