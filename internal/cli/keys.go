package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/reference"
)

func newKeysCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "keys",
		Short: "List the keys of a config, and the metrics",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), reference.Text())
			return failed(err)
		},
	}
}
