package algorithms

func linuxRecipes() []recipe {
	return []recipe{
		{"fack", "SACK recovery that takes every hole for lost", "Mathis, Mahdavi 1996",
			sack.With(Parts{Loss: Fack{}})},
		{"reno-sack", "SACK recovery that counts holes as in flight", "Gurtov, Ludwig 2003 §III.A",
			sack.With(Parts{Loss: DuplicateAcks{}, Recovery: RenoSack{}})},
		{"newreno-sack", "Reno-SACK that resends on every partial ACK", "Gurtov, Ludwig 2003 §III.A",
			sack.With(Parts{Loss: DuplicateAcks{}, Recovery: NewRenoSack{}})},
		{"rate-halving", "FACK that lowers cwnd on every second ACK", "Sarolahti's dissertation §3.2",
			sack.With(Parts{Loss: Fack{}, Recovery: RateHalving{}})},
		{"linux-2.4", "rate halving with undo, ECN and an estimate of reordering", "Sarolahti's dissertation, chapter 3",
			sack.With(Parts{
				Ledger: BurstLimited{SACK: true}, Detector: LinuxUndo{DSacks: true}, Response: Redouble{}, Marks: ECN{},
				Loss: Adaptive{}, Recovery: RateHalving{}, CC: HalfCwnd{},
			})},
	}
}

func linuxOptions() []option {
	return []option{
		{"ledger", "cursor", Parts{Ledger: Cursor{}}},
		{"ledger", "selective", Parts{Ledger: Selective{}}},
		{"ledger", "counting", Parts{Ledger: Counting{}}},
		{"ledger", "selective-burst-limited", Parts{Ledger: BurstLimited{SACK: true}}},
		{"ledger", "counting-burst-limited", Parts{Ledger: BurstLimited{}}},
		{"loss", "fack", Parts{Loss: Fack{}}},
		{"loss", "adaptive", Parts{Loss: Adaptive{}}},
		{"recovery", "reno-sack", Parts{Recovery: RenoSack{}}},
		{"recovery", "newreno-sack", Parts{Recovery: NewRenoSack{}}},
		{"recovery", "rate-halving", Parts{Recovery: RateHalving{}}},
		{"detector", "linux-2.4", Parts{Detector: LinuxUndo{DSacks: true}}},
		{"detector", "linux-2.4-timestamps", Parts{Detector: LinuxUndo{}}},
		{"response", "redouble", Parts{Response: Redouble{}}},
		{"cc", "half-cwnd", Parts{CC: HalfCwnd{}}},
		{"cc", "half-cwnd-each-timeout", Parts{CC: HalfCwndEachTimeout{}}},
	}
}
