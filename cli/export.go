package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpcheck/tcpcheck/counterexamples/export"
	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/internal/textfile"
)

func (a *app) export() *cobra.Command {
	var flags traceFlags
	var kind, output string
	options := export.Options{Program: a.program}
	kinds := strings.Join(export.Kinds(), ", ")
	cmd := &cobra.Command{
		Use:   "export FILE --to KIND",
		Short: "Turn a saved trace into a page, a picture, a capture, a script or a test",
		Example: "  tcpcheck export trace.json --to html --output trace.html\n" +
			"  tcpcheck export trace.json --to pcap --variant newreno --output newreno.pcap",
		Args: cobra.MaximumNArgs(1),
	}
	cmd.Flags().StringVar(&kind, "to", "", "the `KIND` of file: "+kinds)
	cmd.Flags().StringVar(&output, "output", "", "write to this `PATH` (default standard output)")
	cmd.Flags().StringVar(&options.Package, "package", "main", "the `NAME` of the package, for go-test")
	flags.register(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if kind == "" {
			return errors.New("--to must name the kind of file: " + kinds)
		}
		if _, err := names.Find("kind", kind, export.Kinds()); err != nil {
			return fmt.Errorf("--to: %w", err)
		}
		runs, saved, err := a.play(&flags, args)
		switch err = errors.Join(err, checkWritable("output", output)); {
		case err != nil:
			return err
		case len(runs) != 1:
			return errors.New("export takes one variant and one property")
		case len(args) == 1 && sameFile(args[0], output):
			return fmt.Errorf("--output: %s is the trace itself; name another file", output)
		case output == "" && strings.EqualFold(kind, "pcap") && terminalWidth(a.stdout) > 0:
			return errors.New("a pcap file is not for a terminal; give --output, or a pipe")
		}
		run := runs[0]
		if saved.Violation != "" && run.Violation == "" {
			fmt.Fprintf(a.stderr, "tcpcheck: note that %v keeps %s in this run, unlike the one that was saved\n", run.Variant, run.Property.Name)
		}
		a.tryOthers(run)
		write := func(w io.Writer) error { return export.Write(w, kind, run, options) }
		if output == "" {
			return write(a.stdout)
		}
		return textfile.Write(output, write)
	}
	return cmd
}
