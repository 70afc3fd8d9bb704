package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/configs"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run CONFIG...",
		Short: "Run config files",
		Long: `Run config files. NAME.toml gives the data NAME.csv, the manifest NAME.json and
its figures, and index.html shows them all.

Finished runs are cached, so the same command continues after an interruption,
and a changed config computes only what is new.`,
		Example: `  runexp run mine.toml
  runexp run mine.toml --set runs=1000 --set links.p=0.5 --format pdf`,
		ValidArgsFunction: completeConfigs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errNoConfig
			}
			return f.run(cmd, nil, paths)
		},
	}
	f.addLocal(cmd, "out")
	return cmd
}

var errNoConfig = errors.New("name a config file; `runexp new estimate > mine.toml` writes one to start from")

func completeConfigs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"toml"}, cobra.ShellCompDirectiveFilterFileExt
}

func newReproduceCommand() *cobra.Command {
	f := runFlags{Options: pipeline.Options{Group: pipeline.GroupOf}}
	cmd := &cobra.Command{
		Use:   "reproduce [NAME...]",
		Short: "Reproduce the paper's figures, and check its claims",
		Long: `Run the configs that are built in: the paper's figures, the extensions and the
examples. A NAME is the start of a config's name, or one of the groups paper,
extensions and examples. Without one, all are run.`,
		Example: `  runexp reproduce
  runexp reproduce fig04 --set runs=1000 --out /tmp/fig04`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			catalog, _ := pipeline.NewCatalog(configs.FS) // At worst there is nothing to offer.
			return catalog.Names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, names []string) error {
			catalog, err := pipeline.NewCatalog(configs.FS)
			if err != nil {
				return failed(err)
			}
			if catalog, err = catalog.Select(names); err != nil {
				return err
			}
			return f.run(cmd, configs.FS, catalog)
		},
	}
	f.addLocal(cmd, "figures")
	return cmd
}

// plan validates the flags and the configs at paths in fsys, or on disk if it is nil.
func (f *runFlags) plan(cmd *cobra.Command, fsys fs.FS, paths []string) (*pipeline.Pipeline, error) {
	if err := f.resolve(cmd); err != nil {
		return nil, err
	}
	if f.Workers < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(f.Workers) // The garbage collector and the solvers count too.
	}
	loaded, err := study.LoadAll(paths, config.Options{Set: f.set, FS: fsys})
	if err != nil {
		return nil, err
	}
	return pipeline.New(loaded, f.Options)
}

func (f *runFlags) run(cmd *cobra.Command, fsys fs.FS, paths []string) error {
	p, err := f.plan(cmd, fsys, paths)
	if err != nil {
		return err
	}
	if f.dryRun {
		return failed(p.DryRun())
	}
	surviveClosedOutput()
	err = p.Run(cmd.Context())
	switch _, setup := errors.AsType[pipeline.SetupError](err); {
	case setup:
		return err
	case !errors.Is(err, context.Canceled):
		return failed(err)
	case p.Resumable():
		return interrupted("finished runs are in the cache, so repeat the command to continue")
	}
	return interrupted("without a cache, repeating the command starts again")
}

// surviveClosedOutput keeps a reader that leaves, as `head` does, from killing the work.
// Unlike signal.Ignore, it does not pass on to the programs that a config starts.
func surviveClosedOutput() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
