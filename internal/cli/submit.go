package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/slurm"
	"github.com/fiedler/fiedler/internal/sweep"
)

func newSubmitCommand() *cobra.Command {
	var (
		f runFlags
		s slurm.Submission
	)
	cmd := &cobra.Command{
		Use:   "submit CONFIG... --shards N [flags] [-- SBATCH-OPTION...]",
		Short: "Run config files on a Slurm cluster",
		Long: `Submit a job array that computes the configs in N shards, and a job that then
merges them, computes whatever is missing, and draws. The results are those of
"runexp run", byte for byte.

The nodes must see this program, the configs, their networks, the cache and the
output folder under the same paths. Options after -- go to sbatch, for both jobs.`,
		Example:               `  runexp submit big.toml --shards 50 --cache /scratch/me/cache -- --time=2:00:00 --cpus-per-task=8`,
		DisableFlagsInUseLine: true,
		ValidArgsFunction:     completeConfigs,
		RunE: func(cmd *cobra.Command, args []string) error {
			s.Configs, s.Workers = args, f.Workers
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				s.Configs, s.Options = args[:dash], args[dash:]
			}
			return f.submit(cmd, s)
		},
	}
	cmd.Flags().IntVar(&s.Shards, "shards", 0, "split the work into `N` shards, one for each task of the array")
	f.addCommon(cmd, "out", "those that Slurm gives each job")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if strings.HasPrefix(err.Error(), "unknown") {
			err = fmt.Errorf("%w; options for sbatch go after --", err)
		}
		return usageError(cmd, err)
	})
	return cmd
}

func (f *runFlags) submit(cmd *cobra.Command, s slurm.Submission) error {
	if len(s.Configs) == 0 {
		return errNoConfig
	}
	if s.Shards < 1 || s.Shards > sweep.MaxShards {
		return fmt.Errorf("give --shards N, the number of array tasks, from 1 to %d", sweep.MaxShards)
	}
	if err := s.Validate(); err != nil {
		return err
	}
	p, err := f.plan(cmd, nil, s.Configs)
	if err != nil {
		return err
	}
	if err := f.completeSubmission(&s); err != nil {
		return err
	}
	if f.dryRun {
		return failed(errors.Join(p.DryRun(), s.Describe(f.Stdout)))
	}
	if err := p.Permit(); err != nil {
		return err
	}
	// A folder that cannot be written should not come to light after hours in the queue.
	for _, dir := range []string{f.CacheDir, f.Out} {
		if err := atomicfile.Prepare(dir); err != nil {
			return err
		}
	}
	surviveClosedOutput()
	queued, err := s.Submit(cmd.Context(), f.Stderr)
	if err != nil {
		return failed(err)
	}
	if queued.Merge == "" {
		fmt.Fprintln(f.Stdout, "That was a test, and nothing is queued.")
		return nil
	}
	share, where := "the shards", ""
	if len(queued.Arrays) > 1 {
		share = "some of the shards"
	}
	if queued.Cluster != "" {
		where = " on the cluster " + queued.Cluster
	}
	for _, array := range queued.Arrays {
		fmt.Fprintf(f.Stdout, "Job array %s%s computes %s into %s.\n", array, where, share, f.CacheDir)
	}
	fmt.Fprintf(f.Stdout, "Job %s then merges them and writes %s.\n", queued.Merge, f.Out)
	return nil
}

// completeSubmission fills in the command that repeats these flags on a node.
func (f *runFlags) completeSubmission(s *slurm.Submission) error {
	program, err := os.Executable()
	if err != nil {
		return failed(err)
	}
	if s.Dir, err = os.Getwd(); err != nil {
		return failed(err)
	}
	// A node may have another idea of the default.
	if f.CacheDir, err = cache.Dir(f.CacheDir); err != nil {
		return err
	}
	s.Name = strings.TrimSuffix(filepath.Base(s.Configs[0]), ".toml")
	s.Command = []string{program, "run", "--cache=" + f.CacheDir, "--out=" + f.Out, "--format=" + cmp.Or(strings.Join(f.Formats, ","), noFormat)}
	if f.DPI != chart.DefaultDPI {
		s.Command = append(s.Command, fmt.Sprint("--dpi=", f.DPI))
	}
	if f.Strict {
		s.Command = append(s.Command, "--strict")
	}
	if f.AllowExec {
		s.Command = append(s.Command, "--allow-exec")
	}
	for _, override := range f.set {
		s.Command = append(s.Command, "--set="+override)
	}
	return nil
}
