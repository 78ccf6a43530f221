// Gobackn has a whole sender and a property of its own.
//
//	go run ./examples/gobackn check --variant go-back-n,newreno --property frugal --losses 1
package main

import (
	"github.com/tcpcheck/tcpcheck/cli"
	"github.com/tcpcheck/tcpcheck/model"
)

func main() { cli.MainWith([]model.Variant{variant}, []model.Property{frugal}) }
