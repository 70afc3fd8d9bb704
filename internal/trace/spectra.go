package trace

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/fiedler/fiedler/pkg/graph"
)

// Lambda2s returns λ₂ in each stretch of c, which must be the recording's. Only
// the connected ones cost a solve, and those run side by side.
func (r *Recording) Lambda2s(ctx context.Context, c *Connectivity) ([]float64, error) {
	values, cursor, all := make([]float64, len(c.Stretches)), r.Cursor(), r.Graph.Links()
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for k, s := range c.Stretches {
		for int(cursor.step) < s.First {
			cursor.Next()
		}
		if running.Err() != nil {
			break
		}
		if s.Components > 1 {
			continue
		}
		index, value := cursor.Links()
		links := make([]graph.Link, len(index))
		for n, link := range index {
			links[n] = graph.Link{I: all[link].I, J: all[link].J, Weight: value[n]}
		}
		group.Go(func() error {
			g, err := graph.New(len(r.Names), links)
			if err == nil {
				values[k], err = g.Lambda2(running)
			}
			if err != nil {
				return fmt.Errorf("step %d: %w", s.First, err)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return values, ctx.Err()
}
