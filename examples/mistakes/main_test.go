package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"mistakes": main}) }

// Each runs in a process of its own, since nothing else can end a step that hangs.
func TestEachMistakeIsNamed(t *testing.T) { testscript.Run(t, testscript.Params{Dir: "testdata"}) }
