package bugs

func spuriousExhibits() []Exhibit { return nil }
