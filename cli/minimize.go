package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/counterexamples"
	"github.com/tcpcheck/tcpcheck/report"
)

func (a *app) minimize() *cobra.Command {
	var flags traceFlags
	var limits limitFlags
	var output string
	cmd := &cobra.Command{
		Use:   "minimize FILE",
		Short: "Make a saved trace as small as it can be",
		Long: "Shrink a trace, then search for a smaller one with none but its faults. If a limit ends that search,\n" +
			"the result is the shrunk trace. FILE stays as it is.",
		Example: "  tcpcheck minimize trace.json --trace smallest.json",
		Args:    cobra.MaximumNArgs(1),
	}
	flags.register(cmd)
	limits.register(cmd.Flags(), 4*time.Second)
	format := newFormatFlag(cmd.Flags())
	cmd.Flags().StringVar(&output, "trace", "", "save the result in this `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		runs, _, err := a.play(&flags, args)
		if err = errors.Join(err, checkWritable("trace", output)); err != nil {
			return err
		}
		if len(runs) != 1 {
			return errors.New("minimize takes one variant and one property")
		}
		ctx, cancel, options, err := limits.resolve(cmd.Context())
		if err != nil {
			return err
		}
		defer cancel()
		smallest, proven, err := counterexamples.Minimize(ctx, runs[0], options)
		if err == nil && output != "" {
			err = smallest.Trace().Save(output)
		}
		if err != nil {
			return err
		}
		result := tcpcheck.ResultOf(smallest)
		result.Proven = &proven
		if format.value == "json" {
			return report.JSON(a.stdout, []tcpcheck.Result{result})
		}
		a.printf("From %d steps and %v to %d steps and %v.\n%s\n\n",
			len(runs[0].Steps), runs[0].Faults, len(smallest.Steps), smallest.Faults, provenText(proven))
		a.draw(smallest, output)
		return nil
	}
	return cmd
}

func provenText(proven bool) string {
	if proven {
		return "It is proven smallest."
	}
	return "It cannot be shrunk further within the limits, but is not proven smallest."
}
