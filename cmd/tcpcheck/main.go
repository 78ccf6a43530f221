// Command tcpcheck is a model checker for TCP loss recovery.
package main

import "github.com/tcpcheck/tcpcheck/cli"

func main() { cli.Main() }
