package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
)

// A new part needs only its name here. The first of each choice is its default.
func init() {
	kinds.add(estimateKind, exactKind, controlKind, maximizeKind)
	linkModels.add(independentLinks, collisionLinks, packetLinks)
	estimators.add(centralizedEstimator, distributedEstimator, averagedEstimator, epochsEstimator)
	estimators.add(countedEstimator, yangEstimator, kempeEstimator, floodingEstimator, externalEstimator)
	controllers.add(proportionalController, settledController)
	optimizers.add(linearOptimizer, logOptimizer)
}

// Parts returns every kind, link model, estimator, controller and optimizer.
func Parts() []Part {
	return slices.Concat(kinds.describe(), linkModels.describe(), estimators.describe(), controllers.describe(), optimizers.describe())
}

// AllKeys returns every key once, in the order of the reference.
func AllKeys() []*setting.Key {
	var keys []*setting.Key
	for _, k := range slices.Concat(
		[]*setting.Key{KindKey, seedKey, runsKey, iterationsKey},
		allNetworkKeys, []*setting.Key{minPowerKey, maxPowerKey},
		linkModels.allKeys(), drawKeys, allMobilityKeys, estimators.allKeys(),
		[]*setting.Key{targetKey}, controllers.allKeys(), optimizers.allKeys(), probeKeys,
		[]*setting.Key{samplesKey, recordRunsKey}, kinds.allKeys(),
	) {
		if !slices.ContainsFunc(keys, func(known *setting.Key) bool { return known.Name == k.Name }) {
			keys = append(keys, k)
		}
	}
	return keys
}
