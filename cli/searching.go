package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/internal/shell"
	"github.com/tcpcheck/tcpcheck/model"
	"github.com/tcpcheck/tcpcheck/report"
)

// searchFlags are those of every command that searches.
type searchFlags struct {
	subject subjectFlags
	bounds  boundsFlags
	limits  limitFlags
	format  *choiceFlag
	trace   string
}

func (f *searchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.subject.register(flags)
	f.bounds.register(flags, tcpcheck.OverviewBounds().Window)
	f.limits.register(flags, 0)
	f.format = newFormatFlag(flags)
	flags.StringVar(&f.trace, "trace", "", "save the first counterexample in this `FILE`")
}

// searching is a command's searches, with its flags resolved.
type searching struct {
	*app
	*searchFlags
	ctx        context.Context
	runner     tcpcheck.Runner
	progress   *progress
	variants   []model.Variant
	properties []model.Property
	within     model.Bounds
}

// searchWith resolves the flags for a command that searches.
func (a *app) searchWith(f *searchFlags, command func(*searching) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, _ []string) (err error) {
		s := &searching{app: a, searchFlags: f, progress: a.newProgress()}
		if s.variants, err = f.subject.selectVariants(a.catalog, "standard", nil); err != nil {
			return err
		}
		if s.properties, err = f.subject.selectProperties(a.catalog, "all"); err != nil {
			return err
		}
		if s.within, err = f.bounds.resolve(tcpcheck.OverviewBounds().Faults); err != nil {
			return err
		}
		if err := checkWritable("trace", f.trace); err != nil {
			return err
		}
		var cancel context.CancelFunc
		if s.ctx, cancel, s.runner.Options, err = f.limits.resolve(cmd.Context()); err != nil {
			return err
		}
		defer cancel()
		s.runner.Options.Progress = s.progress.states
		return command(s)
	}
}

func (s *searching) text() bool { return s.format.value == "text" }

// everyPair asks about each variant and each property.
func (s *searching) everyPair(frontier bool) []tcpcheck.Question {
	var questions []tcpcheck.Question
	for _, v := range s.variants {
		for _, p := range s.properties {
			questions = append(questions, tcpcheck.Question{Variant: v, Property: p, Bounds: s.within, Frontier: frontier})
		}
	}
	return questions
}

// answer makes the searches in turn. With live, each result is printed as it comes.
func (s *searching) answer(questions []tcpcheck.Question, live bool) ([]tcpcheck.Result, error) {
	var results []tcpcheck.Result
	for i, q := range questions {
		s.progress.begin(fmt.Sprintf("%d/%d %v %s", i+1, len(questions), q.Variant, q.Property.Name))
		result, err := s.runner.Answer(s.ctx, q)
		s.progress.clear()
		if err != nil {
			return nil, err
		}
		if result.Verdict == tcpcheck.Inconclusive {
			s.fail(exitInconclusive)
		}
		if live && s.text() {
			s.printf("%s\n", report.Line(result))
		}
		results = append(results, result)
	}
	return results, nil
}

// finish saves the first counterexample, and writes the results or what text has still to say.
func (s *searching) finish(results []tcpcheck.Result) error {
	var runs []*counterexamples.Run
	for _, r := range results {
		if r.Counterexample != nil {
			runs = append(runs, r.Counterexample)
		}
	}
	var saveErr error
	if s.trace != "" && len(runs) > 0 {
		saveErr = runs[0].Trace().Save(s.trace)
	}
	if !s.text() {
		report.JSON(s.stdout, results)
		return saveErr
	}
	if line := report.Collisions(results); line != "" {
		s.printf("%s\n", line)
	}
	if len(runs) == 0 {
		return nil
	}
	// One diagram is enough to start on. It comes last, where the eye lands.
	for _, run := range runs[1:] {
		s.printf("\n%s\n  %s\n", run.Headline(), run.ReplayCommand(program))
	}
	savedAs := s.trace
	if saveErr != nil {
		savedAs = ""
	}
	s.printf("\n")
	s.draw(runs[0], savedAs)
	return saveErr
}

const program = "tcpcheck"

// draw prints a run's diagram and the command that replays it, from a file if it has one.
func (a *app) draw(run *counterexamples.Run, file string) {
	command := run.ReplayCommand(program)
	if file != "" {
		command = shell.Command(program, "replay", file)
	}
	a.printf("%s\nReplay it with:\n  %s\n", run.Diagram(a.style()), command)
}
