package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var epochsEstimator = &estimator{
	part: part{
		name: "epochs", doc: "Distributed, with one consensus per epoch and no settings.",
		validate: needTwoWay,
	},
	build:   func(setting.Values, *network) spi.Method { return spi.Epochs{} },
	metrics: func(setting.Values) []*Metric { return []*Metric{roundsMetric, scalarsMetric} },
	warn:    warnNoTracking, cost: 6,
}
