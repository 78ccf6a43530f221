package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tcpcheck/tcpcheck"
	"github.com/tcpcheck/tcpcheck/internal/names"
	"github.com/tcpcheck/tcpcheck/model"
)

// subjectFlags say which variants and properties a command is about.
type subjectFlags struct {
	variants, properties, settings []string
}

func (f *subjectFlags) register(flags *pflag.FlagSet) {
	f.registerVariants(flags)
	flags.StringSliceVar(&f.properties, "property", nil, "a property's `NAME`, or undo or all; repeat it, or use commas")
}

func (f *subjectFlags) registerVariants(flags *pflag.FlagSet) {
	flags.StringSliceVar(&f.variants, "variant", nil, "a sender's `NAME` from tcpcheck list; repeat it, or use commas")
	flags.StringSliceVar(&f.settings, "set", nil, "replace a part of the sender: `KEY=VALUE`, as in response=revert")
}

// selectVariants falls back on otherwise where the flag is not given. The flag's settings go on top of base.
func (f *subjectFlags) selectVariants(catalog tcpcheck.Catalog, otherwise string, base model.Settings) ([]model.Variant, error) {
	selection := f.variants
	if len(selection) == 0 {
		selection = []string{otherwise}
	} else {
		base = nil
	}
	settings, err := model.ParseSettings(append(base.Pairs(), f.settings...))
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return catalog.SelectVariants(selection, settings)
}

func (f *subjectFlags) selectProperties(catalog tcpcheck.Catalog, otherwise string) ([]model.Property, error) {
	if len(f.properties) == 0 {
		return catalog.SelectProperties([]string{otherwise})
	}
	return catalog.SelectProperties(f.properties)
}

// boundsFlags say which scenarios there are.
type boundsFlags struct {
	flags  *pflag.FlagSet
	bounds model.Bounds
	app    *choiceFlag
	faults [len(model.Faults{})]string
}

var faultHelp = map[model.Fault]string{
	model.Loss:        "data packets dropped; or any",
	model.AckLoss:     "ACKs dropped; or any",
	model.Spike:       "timer expiries while a packet or an ACK is under way",
	model.Reorder:     "data packets held back",
	model.Duplicate:   "data packets that arrive twice",
	model.AckReorder:  "ACKs held back",
	model.Renege:      "times that the receiver discards SACKed data",
	model.Mark:        "data packets marked by ECN",
	model.SendFailure: "steps in which the sender's host takes no packet",
	model.PeerData:    "data segments from the peer",
}

func (f *boundsFlags) register(flags *pflag.FlagSet, window int) {
	flags.IntVar(&f.bounds.Window, "window", window, "the receiver's window in segments, up to 64")
	flags.IntVar(&f.bounds.InitialCwnd, "initial-cwnd", 0, "the cwnd to start from (default every one)")
	f.registerStream(flags)
	for _, kind := range model.FaultKinds() {
		flags.StringVar(&f.faults[kind], kind.String(), "", "at most `N` "+faultHelp[kind])
	}
}

// registerStream registers those that a scenario needs besides its choices.
func (f *boundsFlags) registerStream(flags *pflag.FlagSet) {
	f.flags = flags
	flags.IntVar(&f.bounds.Segments, "segments", 0, "the length of the transfer (default endless)")
	f.app = newChoiceFlag(flags, "app", "how the application writes", "bulk", string(model.Bursty))
	flags.BoolVar(&f.bounds.DelayedAcks, "delayed-acks", false, "the receiver may delay the ACK of one in-order segment")
	flags.BoolVar(&f.bounds.EchoDuplicates, "echo-duplicates", false, "a duplicate refreshes the echoed timestamp too")
}

// stream is the bounds without a budget.
func (f *boundsFlags) stream() model.Bounds {
	bounds := f.bounds
	if f.app.value == string(model.Bursty) {
		bounds.App = model.Bursty
	}
	return bounds
}

func (f *boundsFlags) hasBudget() bool {
	for _, kind := range model.FaultKinds() {
		if f.flags.Changed(kind.String()) {
			return true
		}
	}
	return false
}

// resolve falls back on a budget where no fault flag is given.
func (f *boundsFlags) resolve(otherwise model.Faults) (model.Bounds, error) {
	bounds := f.stream()
	for _, kind := range model.FaultKinds() {
		if err := bounds.Faults.SetText(kind, f.faults[kind]); err != nil && f.flags.Changed(kind.String()) {
			return bounds, fmt.Errorf("--%w", err)
		}
	}
	if !f.hasBudget() {
		bounds.Faults = otherwise
	}
	for _, flag := range []string{"segments", "initial-cwnd"} {
		if value, _ := f.flags.GetInt(flag); value == 0 && f.flags.Changed(flag) {
			return bounds, fmt.Errorf("--%s must be at least 1, or left out", flag)
		}
	}
	if err := bounds.Validate(); err != nil {
		return bounds, fmt.Errorf("--%w", err)
	}
	return bounds, nil
}

// limitFlags say how hard a search may work.
type limitFlags struct {
	options           tcpcheck.Options
	maxTime           time.Duration
	maxMemory, resume string
}

const maxWorkers = 1024

func (f *limitFlags) register(flags *pflag.FlagSet, maxTime time.Duration) {
	flags.IntVar(&f.options.Workers, "workers", 0, "goroutines that search (default one for each core)")
	flags.BoolVar(&f.options.Exact, "exact", false, "keep whole states in place of fingerprints; slower, and larger")
	flags.Int64Var(&f.options.MaxStates, "max-states", 0, "end a search after so many states")
	flags.DurationVar(&f.maxTime, "max-time", maxTime, "end the command after this long, as in 90s or 2h")
	flags.StringVar(&f.maxMemory, "max-memory", "", "end a search at this `SIZE`, as in 4GiB (default 3/4 of what is free)")
	flags.BoolVar(&f.options.NoReductions, "no-reductions", false, "search without the shortcuts; the answers are the same")
}

// registerDisk is for the commands whose searches can be long.
func (f *limitFlags) registerDisk(flags *pflag.FlagSet) {
	flags.StringVar(&f.options.Spill, "spill", "", "keep what does not fit into --max-memory in this `DIR`")
	flags.StringVar(&f.options.Checkpoints, "checkpoint", "", "save the searches in this `DIR` now and then, and when they are ended")
	flags.DurationVar(&f.options.CheckpointEvery, "checkpoint-every", time.Minute, "the least time between checkpoints")
	flags.StringVar(&f.resume, "resume", "", "go on from the checkpoints in this `DIR`, and keep saving there")
}

// resolve also puts the time limit on the context.
func (f *limitFlags) resolve(ctx context.Context) (context.Context, context.CancelFunc, tcpcheck.Options, error) {
	options := f.options
	switch {
	case options.Workers < 0 || options.Workers > maxWorkers:
		return nil, nil, options, fmt.Errorf("--workers must be from 1 to %d, not %d", maxWorkers, options.Workers)
	case options.MaxStates < 0:
		return nil, nil, options, fmt.Errorf("--max-states must be at least 1, not %d", options.MaxStates)
	case options.Spill != "" && options.Exact:
		return nil, nil, options, errors.New("--spill keeps fingerprints, so it does not go with --exact")
	case f.resume != "" && options.Checkpoints != "" && filepath.Clean(f.resume) != filepath.Clean(options.Checkpoints):
		return nil, nil, options, errors.New("--resume goes on saving in its own folder; leave --checkpoint out")
	case f.maxTime < 0:
		return nil, nil, options, fmt.Errorf("--max-time must be positive, not %v", f.maxTime)
	case f.maxMemory != "":
		size, err := humanize.ParseBytes(f.maxMemory)
		if err != nil || size == 0 || size > math.MaxInt64 {
			return nil, nil, options, fmt.Errorf("--max-memory must be a size such as 500MB or 4GiB, not %q", f.maxMemory)
		}
		options.MaxMemory = int64(size)
	}
	options.Checkpoints = cmp.Or(f.resume, options.Checkpoints)
	if f.maxTime == 0 {
		return ctx, func() {}, options, nil
	}
	ctx, cancel := context.WithTimeoutCause(ctx, f.maxTime, errors.New("the limit on time was reached"))
	return ctx, cancel, options, nil
}

// choiceFlag takes one of a few words.
type choiceFlag struct {
	name, value string
	known       []string
}

// newChoiceFlag defaults to the first word.
func newChoiceFlag(flags *pflag.FlagSet, name, usage string, known ...string) *choiceFlag {
	f := &choiceFlag{name, known[0], known}
	flags.Var(f, name, usage+": "+strings.Join(known, ", "))
	return f
}

func newFormatFlag(flags *pflag.FlagSet, more ...string) *choiceFlag {
	return newChoiceFlag(flags, "format", "how to write the results", append([]string{"text", "json"}, more...)...)
}

func (f *choiceFlag) String() string { return f.value }
func (f *choiceFlag) Type() string   { return "NAME" }

func (f *choiceFlag) Set(word string) error {
	i, err := names.Find(f.name, word, f.known)
	f.value = f.known[i]
	return err
}

// checkWritable refuses a path now that would be refused after a long search.
func checkWritable(flag, path string) error {
	if path == "" {
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("--%s: %s is a folder; name a file", flag, path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("--%s: there is no folder %s", flag, filepath.Dir(path))
	}
	return nil
}

// suggestFlag says what would be right in place of a flag or value that cannot be parsed.
func suggestFlag(cmd *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	if errors.As(err, &invalid) && strings.HasPrefix(invalid.GetFlag().Value.Type(), "int") {
		return fmt.Errorf("--%s must be a whole number, not %q", invalid.GetFlag().Name, invalid.GetValue())
	}
	if errors.As(err, &invalid) && invalid.GetFlag().Value.Type() == "duration" {
		return fmt.Errorf("--%s must be a time such as 90s or 2h, not %q", invalid.GetFlag().Name, invalid.GetValue())
	}
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return err
	}
	var known []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	if _, suggestion := names.Find("flag", "--"+unknown.GetSpecifiedName(), known); suggestion != nil {
		return suggestion
	}
	return fmt.Errorf("%w; flags are in lower case", err)
}
