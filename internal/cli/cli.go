// Package cli is the command line of runexp: its subcommands, flags and exit statuses.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/external"
	"github.com/fiedler/fiedler/internal/kernel"
)

// The exit statuses other than 0.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// failure marks an error that is not the fault of the usage or the input.
// It gives exitFailed, and every other error gives exitUsage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks err, unless it is nil, as a failure.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// NewCommand returns runexp with all its subcommands.
func NewCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "runexp",
		Short: "Experiments on the connectivity of networks whose links fail at random",
		Long: `Runexp estimates, controls and maximizes the algebraic connectivity λ2 of
networks whose links fail at random.

Results go to standard output and to files; progress and warnings go to standard
error. The exit status is 0 when done, 1 if a check or a run failed, 2 for bad
usage or input, and 130 if interrupted.`,
		Example: `  runexp reproduce                   the paper's figures, into figures/
  runexp new estimate > mine.toml    a config to edit
  runexp run mine.toml               its data and figure, into out/
  runexp analyze links.csv           how well a measured network is connected`,
		Version:           versionText(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return kernel.Err() },
	}
	root.SetVersionTemplate("{{.Version}}")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", ".FlagUsagesWrapped 100 "))
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		newReproduceCommand(),
		newRunCommand(),
		newAnalyzeCommand(),
		newNewCommand(),
		newKeysCommand(),
		newSubmitCommand(),
		newCacheCommand(),
		newVersionCommand(),
	)
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nSee `%s --help`", err, cmd.CommandPath())
}

// Main runs the command line, and exits.
func Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	done := make(chan error, 1)
	go func() { done <- NewCommand().ExecuteContext(ctx) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		stop()              // A second signal kills at once.
		external.Shutdown() // so that no batch waits for a user's program
		select {
		case err = <-done:
		case <-time.After(2 * time.Second): // for work that does not watch ctx, such as reading a file
			err = ctx.Err()
		}
	}
	external.Shutdown() // Users' programs are kept between batches.
	os.Exit(explain(err))
}

// interrupted says how to go on after a signal.
type interrupted string

func (i interrupted) Error() string { return "interrupted; " + string(i) }

// explain prints err and returns its exit status.
func explain(err error) int {
	status := exitUsage
	if _, ok := errors.AsType[interrupted](err); ok {
		status = exitInterrupted
	} else if errors.Is(err, context.Canceled) {
		status, err = exitInterrupted, errors.New("interrupted")
	} else if _, ok := errors.AsType[failure](err); ok {
		status = exitFailed
	}
	switch problems, ok := errors.AsType[config.Problems](err); {
	case err == nil:
		return 0
	case ok: // Editors look for file:line at the start of a line.
		fmt.Fprintln(os.Stderr, problems)
	default:
		fmt.Fprintln(os.Stderr, "runexp:", err)
	}
	return status
}
