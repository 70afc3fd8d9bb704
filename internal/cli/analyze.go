package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/analyze"
)

func newAnalyzeCommand() *cobra.Command {
	var q analyze.Request
	var figures figureFlags
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Say how well a network is connected, where it would split, and what would help",
		Long: `Analyze reports λ2, the Fiedler vector, the weakest cut and the links to improve.

FILE is an edge list, an adjacency matrix, node positions, Matrix Market, GraphML,
NetJSON or K7, plain or compressed, or - for standard input. The format is detected
from the content, and the output says how the file was read.

Positions are linked within --radius or the reach of --power. Without either, they
are analyzed at the least power that connects them.

With --step, FILE is a recording: a log of receptions, contacts or delivery ratios,
events of the ONE simulator, K7, position tracks or an ns-2 movement file. Then it
also says how often and how long the network was split, and who was cut off.`,
		Example: `  runexp analyze links.csv
  runexp analyze trace.k7.gz --combine product --json
  runexp analyze positions.csv --radius 7.5 --out pictures
  runexp analyze positions.csv --target 0.5 --channels 15
  runexp analyze receptions.csv --step 60 --directed yes --out pictures`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError(cmd, errors.New("give one network file, or - for standard input"))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if q.Out == "" && cmd.Flags().Changed("out") {
				return errors.New("--out is empty; give a folder")
			}
			if q.Out == "" && (cmd.Flags().Changed("out-format") || cmd.Flags().Changed("dpi")) {
				return errors.New("--out-format and --dpi are for the pictures; add --out with a folder")
			}
			if q.Formats, q.DPI, err = figures.resolve(); err != nil {
				return err
			}
			q.Path, q.Stdin, q.Stdout, q.Stderr = args[0], cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
			err = analyze.Run(cmd.Context(), q)
			if _, ok := errors.AsType[*analyze.InputError](err); ok {
				return err
			}
			return failed(err)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&q.JSON, "json", false, "print all answers as JSON in place of the summary")
	flags.StringVar(&q.Out, "out", "", "write a picture and a CSV of the nodes, and with --step of the steps, into `DIR`")
	_ = cmd.MarkFlagDirname("out") // fails only for an unknown flag
	figures.add(cmd, "out-format")
	addTimeFlags(cmd, &q)
	addRadioFlags(cmd, &q.Radio)
	addFileFlags(cmd, &q.Options)
	return cmd
}
