package pipeline

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/version"
)

// store is the cache, with the rule for its failures: they end a shard, which
// has no other output, but only cost a plain run its chance to resume.
type store struct {
	*cache.Cache
	pipeline *Pipeline
	failed   atomic.Bool
	unkept   atomic.Bool // a checkpoint could not be written
}

// openCache opens this build's cache in dir, or in the default folder.
func openCache(dir string) (*cache.Cache, error) {
	dir, err := cache.Dir(dir)
	if err != nil {
		return nil, err
	}
	code, err := version.Code()
	if err != nil {
		return nil, fmt.Errorf("cannot identify this build for the cache: %w", err)
	}
	return cache.Open(dir, code)
}

func (p *Pipeline) openStore() (*store, error) {
	s := &store{pipeline: p}
	if p.NoCache {
		return s, nil
	}
	var err error
	if s.Cache, err = openCache(p.CacheDir); err == nil {
		return s, nil
	}
	if p.CacheDir != "" || p.Shard.Partial() {
		return nil, fmt.Errorf("%w; choose another folder with --cache", err)
	}
	p.warn("running without a cache: %v; choose a folder with --cache, or pass --no-cache", err)
	return s, nil
}

// Put adds an entry to the cache.
func (s *store) Put(key cache.Key, runs int, data []byte) error {
	return s.judge(s.Cache.Put(key, runs, data))
}

// PutCheckpoint never fails, since even a shard can finish without checkpoints.
func (s *store) PutCheckpoint(key cache.Key, batch int, write func(io.Writer) error) error {
	if err := s.Cache.PutCheckpoint(key, batch, write); err != nil && !s.unkept.Swap(true) {
		s.pipeline.warn("cannot store a checkpoint, so an interruption loses the batches under way: %v; `runexp cache clear` makes room", err)
	}
	return nil
}

func (s *store) close() error {
	if n := s.Damaged(); n > 0 {
		s.pipeline.warn("found %s damaged in the cache; such runs are computed again", phrase.Count(n, "item"))
	}
	return s.judge(s.Close())
}

func (s *store) judge(err error) error {
	if err == nil {
		return nil
	}
	if s.pipeline.Shard.Partial() {
		return fmt.Errorf("cannot add to the cache: %w; make room, then repeat the command", err)
	}
	if !s.failed.Swap(true) {
		s.pipeline.warn("cannot add to the cache, so further runs are not kept: %v; `runexp cache clear` makes room", err)
	}
	return nil
}
