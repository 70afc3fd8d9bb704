package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/version"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Say what was built, and which vector kernel it uses here",
		Args:  cobra.NoArgs,
		Run:   func(cmd *cobra.Command, _ []string) { fmt.Fprint(cmd.OutOrStdout(), versionText()) },
	}
}

func versionText() string {
	text := fmt.Sprintf("runexp    %s\n", version.Version())
	if commit := version.Commit(); commit != "" {
		text += fmt.Sprintf("commit    %s\n", commit)
	}
	return text + fmt.Sprintf("go        %s\nplatform  %s/%s\nkernel    %s\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, kernel.Name())
}
