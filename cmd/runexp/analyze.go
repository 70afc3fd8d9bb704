package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/analyze"
	"github.com/fiedler/fiedler/internal/netfile"
)

func newAnalyzeCommand() *cobra.Command {
	var q analyze.Request
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Say how well a network is connected, where it would split, and what would help",
		Long: `Analyze reports λ2, the Fiedler vector, the weakest cut and the links to improve.

FILE is an edge list, an adjacency matrix, node positions, Matrix Market, GraphML,
NetJSON or K7, plain or gzip, or - for standard input. The format is detected from
the content, and the output says how the file was read.

Positions are linked within --radius or the reach of --power. Without either, they
are analyzed at the least power that connects them.`,
		Example: `  runexp analyze links.csv
  runexp analyze trace.k7.gz --combine product --json
  runexp analyze positions.csv --radius 7.5 --out pictures
  runexp analyze positions.csv --target 0.5 --channels 15`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError(cmd, errors.New("give one network file, or - for standard input"))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if q.Out == "" && cmd.Flags().Changed("out") {
				return errors.New("--out is empty; give a folder")
			}
			q.Path, q.Stdin, q.Stdout, q.Stderr = args[0], cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
			err := analyze.Run(cmd.Context(), q)
			if _, ok := errors.AsType[*analyze.InputError](err); ok {
				return err
			}
			return failed(err)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&q.JSON, "json", false, "print all answers as JSON in place of the summary")
	flags.StringVar(&q.Out, "out", "", "write a picture (PNG, SVG) and a CSV of the nodes into `DIR`")
	_ = cmd.MarkFlagDirname("out") // fails only for an unknown flag
	addRadioFlags(cmd, &q.Radio)
	addFileFlags(cmd, &q.Options)
	return cmd
}

func addRadioFlags(cmd *cobra.Command, radio *analyze.Radio) {
	flags := cmd.Flags()
	flags.Var((*positiveNumber)(&radio.Radius), "radius", "link the positions that are at most `R` metres apart")
	flags.Var((*positiveNumber)(&radio.Power), "power", "transmit power `P` in mW, which reaches (P/threshold)^(1/exponent) metres")
	flags.Var((*positiveNumber)(&radio.Threshold), "threshold", "least power `P` in mW that a node hears")
	flags.Var((*positiveNumber)(&radio.Exponent), "exponent", "path-loss exponent")
	flags.Var((*positiveNumber)(&radio.Target), "target", "find the least power that gives this λ2")
	flags.Var((*positiveCount)(&radio.Channels), "channels", "let packets collide on `M` channels, and find the best power")
	flags.Var((*positiveNumber)(&radio.Area), "area", "area in m², for the density with --channels (default: the bounding box)")
	flags.Lookup("threshold").DefValue = new(positiveNumber(analyze.DefaultThreshold)).String()
	flags.Lookup("exponent").DefValue = new(positiveNumber(analyze.DefaultExponent)).String()
}

func addFileFlags(cmd *cobra.Command, options *netfile.Options) {
	for _, s := range netfile.Settings {
		usage := s.Doc
		if s.Choices != nil {
			usage += "\none of: " + strings.Join(s.Choices, ", ")
		}
		cmd.Flags().Func(s.Name, usage, func(value string) error { return s.Set(options, value) })
		_ = cmd.RegisterFlagCompletionFunc(s.Name, cobra.FixedCompletions(s.Choices, cobra.ShellCompDirectiveNoFileComp))
	}
}

// positiveNumber and positiveCount are flags that stay 0 only if they are not given.
type (
	positiveNumber float64
	positiveCount  int
)

func (x *positiveNumber) Type() string   { return "NUMBER" }
func (x *positiveNumber) String() string { return strconv.FormatFloat(float64(*x), 'g', -1, 64) }

func (x *positiveNumber) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value > 0 && value <= math.MaxFloat64) {
		return errors.New("it must be a number above 0 without a unit, such as 2.5")
	}
	*x = positiveNumber(value)
	return nil
}

func (n *positiveCount) Type() string   { return "N" }
func (n *positiveCount) String() string { return strconv.Itoa(int(*n)) }

func (n *positiveCount) Set(text string) error {
	value, err := strconv.Atoi(text)
	if err != nil || value < 1 {
		return errors.New("it must be a whole number, 1 or more")
	}
	*n = positiveCount(value)
	return nil
}
