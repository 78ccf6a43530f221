package algorithms

func linuxRecipes() []recipe { return nil }

func linuxOptions() []option { return nil }
