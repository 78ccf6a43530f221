package bugs

func probeExhibits() []Exhibit { return nil }
