package bugs

func oldStackExhibits() []Exhibit { return nil }
