package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/starter"
)

func newNewCommand() *cobra.Command {
	kinds := setting.List(starter.Kinds(), "or")
	return &cobra.Command{
		Use:       "new KIND",
		Short:     "Print a commented config, or an estimator in Python, to start from",
		Long:      "Print a commented config that runs as it is. KIND is " + kinds + ".\nWith python in its place, print an estimator in NumPy to edit.",
		Example:   "  runexp new estimate > mine.toml\n  runexp new python > mine.py",
		ValidArgs: starter.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("name one kind of experiment: %s; or python, for an estimator", kinds)
			}
			text, err := starter.Text(args[0])
			if err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
			return failed(err)
		},
	}
}
