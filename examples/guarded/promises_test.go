package main

import (
	"testing"

	"github.com/tcpcheck/tcpcheck/tcpchecktest"
)

func TestPromises(t *testing.T)     { tcpchecktest.Promises(t, variant) }
func TestLargeWindows(t *testing.T) { tcpchecktest.Rapid(t, variant, 64) }
func FuzzPromises(f *testing.F)     { tcpchecktest.Fuzz(f, variant, 32) }
