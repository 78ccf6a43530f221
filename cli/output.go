package cli

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/internal/shell"
	"github.com/tcpcheck/tcpcheck/report"
)

// outputFlags say where and how results are written.
type outputFlags struct {
	format *choiceFlag
	trace  string
}

func (f *outputFlags) register(flags *pflag.FlagSet) {
	f.format = newFormatFlag(flags, "junit", "markdown")
	flags.StringVar(&f.trace, "trace", "", "save the first counterexample in this `FILE`")
}

func (f *outputFlags) check() error { return checkWritable("trace", f.trace) }
func (f *outputFlags) text() bool   { return f.format.value == "text" }

// finish sets the exit code, saves the first counterexample, and writes the report or what text has still to say.
func (a *app) finish(f *outputFlags, r report.Report) error {
	switch r.Outcome() {
	case tcpcheck.Failed:
		a.fail(exitViolated)
	case tcpcheck.Undecided:
		a.fail(exitInconclusive)
	}
	traced := slices.DeleteFunc(slices.Clone(r.Results), func(result tcpcheck.Result) bool {
		return result.Counterexample == nil || result.Outcome == tcpcheck.KnownWeakness
	})
	var saveErr error
	savedAs := ""
	if f.trace != "" && len(traced) > 0 {
		if saveErr = traced[0].Counterexample.Trace().Save(f.trace); saveErr == nil {
			savedAs = f.trace
		}
	}
	switch {
	case f.format.value == "json":
		return errors.Join(saveErr, r.JSON(a.stdout))
	case f.format.value == "junit":
		return errors.Join(saveErr, r.JUnit(a.stdout, a.program))
	case f.format.value == "markdown":
		return errors.Join(saveErr, r.Markdown(a.stdout, a.program))
	case r.Comparison != nil:
		a.printf("%s", report.Comparison(*r.Comparison, a.style(), a.program))
	default:
		a.printEnding(r, traced, savedAs)
	}
	return saveErr
}

func (a *app) printEnding(r report.Report, traced []tcpcheck.Result, savedAs string) {
	if line := report.Collisions(r.Results); line != "" {
		a.printf("%s\n", line)
	}
	for _, coverage := range r.Coverage {
		a.printf("\n%s", report.Coverage(coverage))
	}
	if len(traced) == 0 {
		return
	}
	// One diagram is enough to start on. It comes last, where the eye lands.
	for _, result := range traced[1:] {
		a.printf("\n%s\n  %s\n", result.Counterexample.Headline(), result.Counterexample.ReplayCommand(a.program))
	}
	command := traced[0].Counterexample.ReplayCommand(a.program)
	if savedAs != "" {
		command = a.program + " " + shell.Command("replay", savedAs)
	}
	a.printf("\n%s", report.Trace(traced[0], a.style(), command))
}
