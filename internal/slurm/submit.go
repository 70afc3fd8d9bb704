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

// Queued is the IDs of the jobs of a sweep. It is empty after sbatch's --test-only.
type Queued struct {
	Arrays  []string // several if the cluster limits the size of one
	Merge   string
	Cluster string // empty for the local one
}

// sameCluster keeps a job with the first array, since IDs mean nothing on another cluster.
func (q Queued) sameCluster() []string {
	if q.Cluster == "" {
		return nil
	}
	return []string{"--clusters=" + q.Cluster}
}

func (q Queued) afterArrays() string { return "--dependency=afterany:" + strings.Join(q.Arrays, ":") }

// Submit queues the jobs. What sbatch has to say goes to log.
func (s Submission) Submit(ctx context.Context, log io.Writer) (Queued, error) {
	var q Queued
	o, err := parseOptions(s.Options, s.Shards)
	if err != nil {
		return q, err
	}
	if err = s.submitArrays(ctx, o, &q, log); err == nil && !o.testOnly {
		q.Merge, _, err = s.merge(o, q).submit(ctx, log)
	}
	switch {
	case err == nil || len(q.Arrays) == 0:
		return q, err
	case q.Merge != "":
		return q, fmt.Errorf("job %s, the merge, did not end well: %w; see its log", q.Merge, err)
	}
	return q, fmt.Errorf("job array %s is queued, but not its merge: %w; when it has ended, merge with `runexp run` on the same cache, "+
		"or stop it with `scancel %s`", strings.Join(q.Arrays, ", "), err, quote(slices.Concat(q.sameCluster(), q.Arrays)...))
}

const (
	usualArraySize = 1000 // tasks, under Slurm's default MaxArraySize
	maxArrays      = 100
)

// submitArrays queues the shards in one array, or in several smaller ones if the
// cluster refuses that size. Only sbatch knows which cluster's limit counts.
func (s Submission) submitArrays(ctx context.Context, o options, q *Queued, log io.Writer) error {
	for offset, size := 0, s.Shards; offset < s.Shards; {
		own := q.sameCluster()
		if o.throttle > 0 && offset > 0 { // A throttle holds within one array, so they take turns.
			own = append(own, q.afterArrays())
		}
		var said bytes.Buffer
		id, cluster, err := s.array(o, offset, min(size, s.Shards-offset), own...).submit(ctx, &said)
		if err != nil && offset == 0 && strings.Contains(said.String(), "Invalid job array specification") {
			if size > usualArraySize {
				size = usualArraySize
			} else {
				size /= 2
			}
			if size*maxArrays >= s.Shards {
				continue
			}
			err = fmt.Errorf("the cluster's MaxArraySize is too small for %d shards, even in %d arrays; use fewer --shards", s.Shards, maxArrays)
		}
		_, _ = said.WriteTo(log) // The log is only for people.
		if o.testOnly && (err == nil || errors.Is(err, errNoID)) {
			return nil
		}
		if err != nil {
			return err
		}
		q.Arrays, q.Cluster, offset = append(q.Arrays, id), cluster, offset+size
	}
	return nil
}

var errNoID = errors.New("sbatch printed no job ID")

// submit returns the ID even with an error, which --wait gives for a job that fails.
func (j job) submit(ctx context.Context, log io.Writer) (id, cluster string, err error) {
	cmd := exec.CommandContext(ctx, "sbatch", j.args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(j.script), log
	out, err := cmd.Output()
	// The last line is ID or ID;CLUSTER. Some sites print notices before it.
	if match := regexp.MustCompile(`(?:^|\n)(\d+)(?:;(.*))?$`).FindSubmatch(bytes.TrimSpace(out)); match != nil {
		id, cluster = string(match[1]), string(match[2])
	}
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = errors.New("sbatch is not on the PATH; submit from a login node of the cluster, or use `runexp run` here")
	case err != nil:
		err = fmt.Errorf("sbatch failed: %w", err)
	case id == "":
		err = fmt.Errorf("%w, but %q; `squeue --me` shows whether it queued one", errNoID, out)
	}
	return id, cluster, err
}
