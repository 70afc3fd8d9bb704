package metric

// The limits by which a single run is judged.
const (
	Tolerated      = 0.1  // relative error of an estimate
	ToleratedLag   = 0.2  // mean relative error of what is set to follow a network that changes
	ToleratedLoss  = 0.25 // part of the maximum that a search may leave
	ToleratedSplit = 0.01 // share of steps disconnected
	GrossError     = 0.5  // relative error, or part of the maximum, at which a run has failed
	FarHalfWidths  = 3    // distance from the exact value at which an interval has failed
)

func hidden(name string) *Metric { return &Metric{Name: name, PerRun: true} }

// The outcome of a run, for [Layout.Hidden]. Most are 0 or 1, so their means are shares
// of the runs, which a mean of the errors could not tell.
var (
	// Error is the relative error of the estimate, or the part of the maximum that a search left.
	Error = hidden("error")
	// Systematic is the part of Error that the runs of a batch have in common.
	Systematic = hidden("systematic")
	// Off says that Error is above what is tolerated.
	Off = hidden("off")
	// Gross says that it is above GrossError.
	Gross = hidden("gross")
	// Blind says that the run is off because it does not read 0 on a split network.
	Blind = hidden("blind")
	// FarMiss says that the interval misses the exact value by FarHalfWidths.
	FarMiss = hidden("far miss")

	// Split says that the power left the network disconnected: at the end, or for more
	// than ToleratedSplit of the steps.
	Split = hidden("split")
	// StartsSplit says that the first power did.
	StartsSplit = hidden("starts split")
	// Missed says that the controller ends off its target.
	Missed = hidden("missed")
	// Pinned says that it does so at a limit of the power.
	Pinned = hidden("pinned")
)
