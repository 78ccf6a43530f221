package algorithms

func thinRecipes() []recipe { return nil }

func thinOptions() []option { return nil }
