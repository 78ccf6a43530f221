// Package cli is the tcpcheck command line, for a main package to call.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/model"
)

// The exit codes.
const (
	exitOK           = 0
	exitViolated     = 1
	exitBadInput     = 2
	exitInconclusive = 3
)

// Main runs the command line with these variants besides the stock ones, and exits.
func Main(variants ...model.Variant) {
	catalog := tcpcheck.Stock()
	catalog.Variants = append(catalog.Variants, variants...)
	ctx, cancel := context.WithCancelCause(context.Background())
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-interrupts
		signal.Stop(interrupts) // a second one ends the program at once
		cancel(errors.New("the search was interrupted"))
	}()
	os.Exit(run(ctx, catalog, os.Args[1:], os.Stdout, os.Stderr))
}

// app is what the commands share.
type app struct {
	catalog        tcpcheck.Catalog
	stdout, stderr io.Writer
	exit           int
}

func run(ctx context.Context, catalog tcpcheck.Catalog, args []string, stdout, stderr io.Writer) int {
	out := &checkedWriter{Writer: stdout}
	a := &app{catalog: catalog, stdout: out, stderr: stderr}
	root := &cobra.Command{
		Use:   "tcpcheck",
		Short: "A model checker for TCP loss recovery",
		Long: "tcpcheck tries every placement of losses, delay spikes and other faults against a TCP sender,\n" +
			"and shows the smallest scenario in which it misbehaves.\n\n" +
			"Exit codes: 0 all holds, or done; 1 violated; 2 bad input; 3 inconclusive.",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(a.check(), a.frontier(), a.replay(), a.minimize(), a.drive(), a.list())
	root.SetFlagErrorFunc(suggestFlag)
	root.SetArgs(args)
	root.SetOut(out)
	root.SetErr(stderr)
	if err := errors.Join(root.ExecuteContext(ctx), out.err); err != nil {
		fmt.Fprintln(stderr, "tcpcheck:", err)
		return exitBadInput
	}
	return a.exit
}

// fail raises the exit code. A violation says more than an open question.
func (a *app) fail(code int) {
	if a.exit != exitViolated {
		a.exit = code
	}
}

func (a *app) printf(format string, args ...any) { fmt.Fprintf(a.stdout, format, args...) }

// checkedWriter remembers the first error, so that results which could not be written never pass for a success.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(data []byte) (int, error) {
	if w.err == nil {
		_, w.err = w.Writer.Write(data)
	}
	return len(data), nil
}
