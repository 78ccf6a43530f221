package algorithms

import "github.com/tcpcheck/tcpcheck/model"

func sackRecipes() []recipe { return nil }

func sackOptions() []option { return nil }

// wholeSenders are the variants that are not made of Parts.
func wholeSenders() []model.Variant { return nil }
