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
		{"eifel-rfc4015", "Eifel with the standard response", "RFC 3522, RFC 4015",
			newReno.With(Parts{Detector: Eifel{}, Response: RFC4015{}})},
		{"frto-sack", "F-RTO that reads SACK blocks, also in fast recovery", "RFC 5682 §3; Sarolahti's dissertation §5.5.1",
			sack.With(Parts{Detector: FRTOSack{}})},
		{"frto-sctp", "F-RTO with SACK for bundled chunks, on one path", "RFC 4138 §5",
			sack.With(Parts{Detector: FRTOSCTP{}})},
		{"dsack-undo", "SACK that undoes a cut once D-SACKs report all it resent", "RFC 3708 §3",
			sack.With(Parts{Detector: DSack{}, Response: Revert{}})},
		{"stoder", "NewReno that tests a timeout with a shortened segment", "Sarolahti's dissertation §2.3",
			newReno.With(Parts{Detector: STODER{}})},
		{"dclor", "SACK that answers a timeout with new data only", "Sarolahti's dissertation §2.3",
			sack.With(Parts{Detector: DCLOR{}, Response: SlowStart{}})},
	}
}

func spuriousOptions() []option {
	return []option{
		{"detector", "none", Parts{Detector: NoDetector{}}},
		{"detector", "frto", Parts{Detector: FRTO{}}},
		{"detector", "frto-2003", Parts{Detector: FRTO2003{}}},
		{"detector", "frto-tail", Parts{Detector: FRTOTail{}}},
		{"detector", "frto-timestamps", Parts{Detector: FRTOTimestamps{}}},
		{"detector", "frto-sack", Parts{Detector: FRTOSack{}}},
		{"detector", "frto-skips-dsack", Parts{Detector: FRTOSkipsDSack{}}},
		{"detector", "frto-eager", Parts{Detector: FRTOEager{}}},
		{"detector", "frto-sctp", Parts{Detector: FRTOSCTP{}}},
		{"detector", "eifel-2000", Parts{Detector: Eifel2000{}}},
		{"detector", "eifel", Parts{Detector: Eifel{}}},
		{"detector", "eifel-fast-retransmit", Parts{Detector: EifelFastRetransmit{}}},
		{"detector", "dsack", Parts{Detector: DSack{}}},
		{"detector", "stoder", Parts{Detector: STODER{}}},
		{"detector", "dclor", Parts{Detector: DCLOR{}}},
		{"response", "halve", Parts{Response: Halve{}}},
		{"response", "revert", Parts{Response: Revert{}}},
		{"response", "slow-start", Parts{Response: SlowStart{}}},
		{"response", "eifel-1", Parts{Response: eifelResponse{option: restoreBoth}}},
		{"response", "eifel-2", Parts{Response: eifelResponse{option: halveBoth}}},
		{"response", "eifel-3", Parts{Response: eifelResponse{option: keepCut}}},
		{"response", "eifel-4", Parts{Response: eifelResponse{option: restoreCwnd}}},
		{"response", "eifel-original", Parts{Response: EifelOriginal{}}},
		{"response", "rfc4015", Parts{Response: RFC4015{}}},
	}
}
