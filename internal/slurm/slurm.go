// Package slurm submits a sweep to Slurm: a job array that computes the shards,
// and a job that merges and draws after it.
package slurm

import (
	"fmt"
	"io"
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
	_, err := parseOptions(s.Options, s.Shards)
	return err
}

// array returns the job for the count shards that follow the first offset.
func (s Submission) array(o options, offset, count int, own ...string) job {
	tasks, shard := fmt.Sprintf("--array=1-%d", count), "$SLURM_ARRAY_TASK_ID"
	if o.throttle > 0 {
		tasks += fmt.Sprintf("%%%d", o.throttle)
	}
	if offset > 0 {
		shard = fmt.Sprintf("$((SLURM_ARRAY_TASK_ID + %d))", offset)
	}
	return s.job(s.Name, slices.Concat(o.common, own, []string{tasks}), fmt.Sprintf(` --shard="%s/%d"`, shard, s.Shards))
}

// merge waits for the arrays to end in any way, since it computes what is missing.
func (s Submission) merge(o options, q Queued) job {
	return s.job(s.Name+"-merge", slices.Concat(o.common, o.mergeOnly, q.sameCluster(), []string{q.afterArrays()}), "")
}

// job puts the options after the name, which the user's may override. Of two
// options sbatch takes the later, so ours must come after the user's.
func (s Submission) job(name string, options []string, flags string) job {
	workers := `"${SLURM_CPUS_ON_NODE:-1}"`
	if s.Workers > 0 {
		workers = fmt.Sprint(s.Workers)
	}
	return job{
		args: append([]string{"--parsable", "--job-name=" + name}, options...),
		script: fmt.Sprintf("#!/bin/sh\ncd %s || exit 1\nexec %s --workers=%s%s -- %s\n",
			quote(s.Dir), quote(s.Command...), workers, flags, quote(s.Configs...)),
	}
}

// Describe writes the shell commands that Submit amounts to, if one array can hold the shards.
func (s Submission) Describe(w io.Writer) error {
	o, err := parseOptions(s.Options, s.Shards)
	if err != nil {
		return err
	}
	for _, j := range []job{s.array(o, 0, s.Shards), s.merge(o, Queued{Arrays: []string{"ARRAY_ID"}})} {
		fmt.Fprintf(w, "sbatch %s <<'EOF'\n%sEOF\n", quote(j.args...), j.script)
	}
	return nil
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
