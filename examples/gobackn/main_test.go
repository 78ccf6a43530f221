package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tcpcheck/tcpcheck/tcpchecktest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"gobackn": main}) }

func TestPromises(t *testing.T) { tcpchecktest.Promises(t, variant) }

func TestCommandLine(t *testing.T) { testscript.Run(t, testscript.Params{Dir: "testdata"}) }
