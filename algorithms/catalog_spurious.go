package algorithms

func spuriousRecipes() []recipe {
	return []recipe{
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

func spuriousOptions() []option {
	return []option{
		{"detector", "none", Parts{Detector: NoDetector{}}},
		{"detector", "frto", Parts{Detector: FRTO{}}},
		{"detector", "frto-2003", Parts{Detector: FRTO2003{}}},
		{"detector", "eifel-2000", Parts{Detector: Eifel2000{}}},
		{"detector", "eifel", Parts{Detector: Eifel{}}},
		{"response", "halve", Parts{Response: Halve{}}},
		{"response", "revert", Parts{Response: Revert{}}},
	}
}
