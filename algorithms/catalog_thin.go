package algorithms

func thinRecipes() []recipe {
	return []recipe{
		{"thin-dupack", "NewReno that needs one duplicate ACK when thin", "Paaby 2006 §5.2",
			newReno.With(Parts{Loss: ThinDupack{}})},
		{"thin-linear-timeouts", "NewReno that does not back off when thin", "Paaby 2006 §5.1",
			newReno.With(Parts{Backoff: ThinLinear{}})},
		{"thin-bundling", "NewReno that fills its retransmissions", "Paaby 2006 §5.3",
			newReno.With(Parts{Bundler: BundleOnRetransmit{}})},
		{"thin-bundling-every-send", "NewReno that fills every packet with old data", "Paaby 2006 §4.3.1",
			newReno.With(Parts{Bundler: BundleEverySend{}})},
	}
}

func thinOptions() []option {
	return []option{
		{"loss", "thin-dupack", Parts{Loss: ThinDupack{ByPipe}}},
		{"loss", "thin-dupack-outstanding", Parts{Loss: ThinDupack{ByOutstanding}}},
		{"backoff", "thin-linear", Parts{Backoff: ThinLinear{ByPipe}}},
		{"backoff", "thin-linear-outstanding", Parts{Backoff: ThinLinear{ByOutstanding}}},
		{"bundling", "on-retransmit", Parts{Bundler: BundleOnRetransmit{}}},
		{"bundling", "every-send", Parts{Bundler: BundleEverySend{}}},
	}
}
