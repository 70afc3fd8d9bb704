package experiments

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/setting"
)

// The types in which a point comes in, and its metrics go out.
type (
	// Settings is one sweep point.
	Settings = schema.Settings
	// Phase is what the network becomes after some steps.
	Phase = schema.Phase
	// Part describes one value of a key that chooses between parts.
	Part = schema.Part
	// Dataset is a user's network file, already read.
	Dataset = scenario.Dataset
	// Memo lets sweep points share deployments and exact solves.
	Memo = scenario.Memo
	// Metric is a quantity that runs report.
	Metric = metric.Metric
	// Layout says what a batch records.
	Layout = metric.Layout
)

// PerRun is the iteration of a metric that has one value per run.
const PerRun = metric.PerRun

// The keys that choose the kind of experiment, and that name a user's file.
var (
	KindKey      = schema.KindKey
	FileKey      = schema.FileKey
	PositionsKey = schema.PositionsKey
)

// NewMemo returns an empty Memo.
func NewMemo() *Memo { return scenario.NewMemo() }

// Parts returns every kind, link model, estimator, controller and optimizer.
func Parts() []Part { return schema.Parts() }

// AllKeys returns every key once, in the order of the reference.
func AllKeys() []*setting.Key { return schema.AllKeys() }

// AllMetrics returns every metric.
func AllMetrics() []*Metric { return metric.All() }
