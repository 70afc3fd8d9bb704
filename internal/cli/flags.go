package cli

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/pipeline"
)

const maxWorkers = 4096

// runFlags are the flags of the commands that run configs.
type runFlags struct {
	pipeline.Options
	figures figureFlags
	set     []string
	dryRun  bool
}

// addCommon adds the flags that submit has too.
func (f *runFlags) addCommon(cmd *cobra.Command, out, workers string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Out, "out", out, "write the results into `DIR`")
	flags.StringArrayVar(&f.set, "set", nil, "set `KEY=VALUE` in every config; may be repeated")
	f.figures.add(cmd, "format")
	flags.IntVar(&f.Workers, "workers", 0, "use `N` cores (default "+workers+")")
	flags.BoolVar(&f.dryRun, "dry-run", false, "validate, list the points, runs and files, and stop")
	flags.StringVar(&f.CacheDir, "cache", "", "keep finished runs in `DIR` (default in the user's cache folder)")
	flags.BoolVar(&f.Strict, "strict", false, "exit with status 1 if there is a warning")
	flags.BoolVar(&f.AllowExec, "allow-exec", false, "let the configs start the programs that they name")
	// These fail only for a flag that does not exist.
	_ = cmd.MarkFlagDirname("out")
	_ = cmd.MarkFlagDirname("cache")
}

// addLocal adds the flags of a run on this machine.
func (f *runFlags) addLocal(cmd *cobra.Command, out string) {
	f.addCommon(cmd, out, "all")
	cmd.Flags().BoolVar(&f.NoCache, "no-cache", false, "neither read nor write the cache")
	cmd.Flags().Var(&f.Shard, "shard", "compute shard I of N into the cache, and draw nothing")
}

// resolve validates the flags and completes the options.
func (f *runFlags) resolve(cmd *cobra.Command) (err error) {
	f.Stdout, f.Stderr = cmd.OutOrStdout(), cmd.ErrOrStderr()
	if !cmd.Flags().Changed("workers") {
		f.Workers = runtime.GOMAXPROCS(0)
	}
	switch {
	case f.Workers < 1 || f.Workers > maxWorkers:
		return fmt.Errorf("--workers is %d; give a number from 1 to %d", f.Workers, maxWorkers)
	case f.Out == "":
		return errors.New("--out is empty; give a folder")
	case f.CacheDir == "" && cmd.Flags().Changed("cache"):
		return errors.New("--cache is empty; give a folder")
	case f.NoCache && f.Shard.Partial():
		return errors.New("--shard writes only to the cache; leave out --no-cache")
	}
	f.Formats, f.DPI, err = f.figures.resolve()
	return err
}
