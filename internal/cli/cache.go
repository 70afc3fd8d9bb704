package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/version"
)

func newCacheCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:   "cache",
		Short: "Show the size of the cache, or clear it",
		Long: `Show the folder and the size of the cache. It holds blocks of finished runs, so
that they are not computed twice, and checkpoints of the long runs under way.
Only "runexp cache clear" ever removes a block.`,
		Args: cobra.NoArgs,
		PersistentPreRunE: func(*cobra.Command, []string) (err error) {
			dir, err = cache.Dir(dir)
			return err
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			code, err := version.Code()
			if err != nil {
				return failed(err)
			}
			u, err := cache.Measure(dir, code)
			if err != nil {
				return failed(err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "folder  %s\nblocks  %d\nsize    %s, of which %s is from other builds\n",
				dir, u.Entries, phrase.Size(float64(u.Bytes)), phrase.Size(float64(u.Stale)))
			if u.Checkpoints > 0 {
				fmt.Fprintf(cmd.OutOrStdout(), "The size includes %s of unfinished work.\n", phrase.Count(int(u.Checkpoints), "checkpoint"))
			}
			return nil
		},
	}
	cmd.PersistentFlags().StringVar(&dir, "cache", "", "the cache is in `DIR` (default in the user's cache folder)")
	cmd.AddCommand(&cobra.Command{
		Use:   "clear",
		Short: "Remove the cached runs and checkpoints of all builds, and no other files",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			size, err := cache.Clear(dir)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "Removed %s from %s.\n", phrase.Size(float64(size)), dir)
			}
			return failed(err)
		},
	})
	return cmd
}
