package bugs

func stackExhibits() []Exhibit { return nil }
