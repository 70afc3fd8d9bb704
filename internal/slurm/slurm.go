// Package slurm submits a sweep to Slurm: a job array that computes the shards,
// and a job that merges and draws after it.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// Submission is a sweep for the cluster.
type Submission struct {
	Name    string   // of the jobs
	Dir     string   // where the command runs
	Command []string // the program and the arguments of a plain run
	Configs []string // follow the command's flags
	Shards  int
	Workers int      // of each job; if 0, the CPUs that Slurm gives it
	Options []string // for sbatch, for both jobs
}

// job is one call of sbatch.
type job struct {
	args   []string
	script string
}

// Validate refuses the sbatch options that would break the pair of jobs.
func (s Submission) Validate() error {
	for _, option := range s.Options {
		name, _, _ := strings.Cut(option, "=")
		switch {
		case name == "--array" || strings.HasPrefix(name, "-a"):
			return fmt.Errorf("the sbatch option %s would replace the array of shards; use --shards", option)
		case name == "--wrap":
			return errors.New("the sbatch option --wrap would replace the sweep; leave it out")
		}
	}
	return nil
}

func (s Submission) array() job {
	return s.job(s.Name, fmt.Sprintf("--array=1-%d", s.Shards), fmt.Sprintf(` --shard="$SLURM_ARRAY_TASK_ID/%d"`, s.Shards))
}

// merge waits for the array to end in any way, since it computes what is missing.
func (s Submission) merge(arrayID string) job {
	return s.job(s.Name+"-merge", "--dependency=afterany:"+arrayID, "")
}

// job puts the user's options after the name, which they may override, and
// before the option that they must not.
func (s Submission) job(name, option, flags string) job {
	workers := `"${SLURM_CPUS_ON_NODE:-1}"`
	if s.Workers > 0 {
		workers = fmt.Sprint(s.Workers)
	}
	return job{
		args: slices.Concat([]string{"--parsable", "--job-name=" + name}, s.Options, []string{option}),
		script: fmt.Sprintf("#!/bin/sh\ncd %s || exit 1\nexec %s --workers=%s%s -- %s\n",
			quote(s.Dir), quote(s.Command...), workers, flags, quote(s.Configs...)),
	}
}

// Describe writes the shell commands that Submit amounts to.
func (s Submission) Describe(w io.Writer) {
	for _, j := range []job{s.array(), s.merge("ARRAY_ID")} {
		fmt.Fprintf(w, "sbatch %s <<'EOF'\n%sEOF\n", quote(j.args...), j.script)
	}
}

// Submit queues both jobs and returns their IDs. What sbatch has to say goes to log.
func (s Submission) Submit(ctx context.Context, log io.Writer) (arrayID, mergeID string, err error) {
	if arrayID, err = s.array().submit(ctx, log); err != nil {
		return "", "", err
	}
	if mergeID, err = s.merge(arrayID).submit(ctx, log); err != nil {
		return "", "", fmt.Errorf("job array %s is queued, but not its merge: %w; "+
			"when the array has ended, merge with `runexp run` on the same cache, or stop it with `scancel %[1]s`", arrayID, err)
	}
	return arrayID, mergeID, nil
}

func (j job) submit(ctx context.Context, log io.Writer) (string, error) {
	cmd := exec.CommandContext(ctx, "sbatch", j.args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(j.script), log
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("sbatch is not on the PATH; submit from a login node of the cluster, or use `runexp run` here")
	}
	if err != nil {
		return "", fmt.Errorf("sbatch failed: %w", err)
	}
	// The last line is ID or ID;CLUSTER. Some sites print notices before it.
	id := regexp.MustCompile(`(?:^|\n)(\d+)(?:;.*)?$`).FindSubmatch(bytes.TrimSpace(out))
	if id == nil {
		return "", fmt.Errorf("sbatch printed no job ID, but %q", out)
	}
	return string(id[1]), nil
}

// quote returns the words as text that a POSIX shell splits into them again.
func quote(words ...string) string {
	plain := regexp.MustCompile(`^[\w./:=,+-]+$`)
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
