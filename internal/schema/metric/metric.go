// Package metric declares the quantities that runs report, and the cells that hold them.
package metric

// Metric is a quantity that runs report.
type Metric struct {
	Name    string
	Doc     string
	Symbol  string // for axes and legends, in the charts' markup
	Unit    string
	PerRun  bool   // one value per run, not one per recorded iteration
	Exact   bool   // computed from L̄, not estimated
	Warning string // if not empty, to be given when the metric's last mean is above 0
}

var all []*Metric

// All returns every metric. An experiment that takes no steps has a per-run
// twin of the metric exact.
func All() []*Metric { return all }

func declare(m Metric) *Metric {
	all = append(all, &m)
	return &m
}

// Metrics of several kinds.
var (
	Estimate = declare(Metric{
		Name: "estimate", Symbol: `Estimate $z$`,
		Doc: "The estimate z; the mean over the nodes where each has its own. Under the settled controller it is that of the power on trial.",
	})
	Exact = declare(Metric{
		Name: "exact", Symbol: `$\lambda_2(\bar{L})$`, Exact: true,
		Doc: "The exact λ₂(L̄) of the network as it then is; with estimator.order, the eigenvalue in hand.",
	})
	RelativeError = declare(Metric{
		Name: "relative_error", Symbol: "Relative error",
		Doc: "|z − λ₂|/λ₂ of a run (estimate, control). Where λ₂ is 0, it is 0 for an estimate of 0, and else 1.",
	})
	Power = declare(Metric{
		Name: "power", Symbol: `$P_T$`, Unit: "mW",
		Doc: "The transmit power (control, maximize).",
	})
)

// Metrics of the kind estimate.
var (
	MSE = declare(Metric{
		Name: "mse", Symbol: "MSE",
		Doc: "The squared error of the estimate; the mean over the nodes where each has its own.",
	})
	CramerRao = declare(Metric{
		Name: "cramer_rao", Symbol: "Cramér–Rao bound", Exact: true,
		Doc: "The least MSE of an unbiased estimate from as many draws, for independent two-way failures of unknown probabilities and a λ₂ that is not repeated.",
	})
	Coverage = declare(Metric{
		Name: "coverage", Symbol: "Coverage",
		Doc: "The share of runs whose 95% interval holds the exact value, or that state none yet (averaged, counted).",
	})
	Stated = declare(Metric{
		Name: "stated", Symbol: "Share with an interval",
		Doc: "The share of runs that state an interval; the others do not know yet (averaged, counted).",
	})
	StandardError = declare(Metric{
		Name: "standard_error", Symbol: "Stated standard error",
		Doc: "The standard error that a run states for its own estimate, and 0 if it states none yet (averaged, counted).",
	})
	Rounds = declare(Metric{
		Name: "rounds", Symbol: "Communication rounds",
		Doc: "Communication rounds so far (the distributed methods).",
	})
	Scalars = declare(Metric{
		Name: "scalars", Symbol: "Scalars sent per node",
		Doc: "Numbers that each node has broadcast so far (the distributed methods).",
	})
	Capped = declare(Metric{
		Name: "capped", Symbol: "Capped consensus runs", PerRun: true,
		Doc:     "Consensus runs that ended at estimator.max_rounds (distributed).",
		Warning: "some consensus runs reached estimator.max_rounds before they converged; raise it, or raise estimator.delta1 and estimator.delta2",
	})
	Stop = declare(Metric{
		Name: "stop", Symbol: "Iterations until the stop", PerRun: true,
		Doc: "The steps that a run took (with estimator.delta3 or estimator.precision).",
	})
	Unfinished = declare(Metric{
		Name: "unfinished", Symbol: "Share of runs that did not stop", PerRun: true,
		Doc:     "The share of runs whose stop rule never held (with estimator.delta3 or estimator.precision).",
		Warning: "some runs ended before their stop rule held; raise iterations",
	})
	Component = declare(Metric{
		Name: "component", Symbol: `$x_i$`,
		Doc: "The estimated Fiedler vector at record.node, with the sign that brings it nearer the exact one.",
	})
	ExactComponent = declare(Metric{
		Name: "exact_component", Symbol: `$u_i$`, Exact: true,
		Doc: "The exact Fiedler vector at record.node.",
	})
	Decay = declare(Metric{
		Name: "decay", Symbol: `$\tan \theta[k] / \tan \theta[0]$`,
		Doc: "The tangent of the angle between x and the Fiedler vector, over its value at the start (with record.decay).",
	})
	RateBound = declare(Metric{
		Name: "rate_bound", Symbol: "Bound (18)", Exact: true,
		Doc: "The bound (18) on the decay of the mean iteration (with record.decay and step sizes).",
	})
	Settling = declare(Metric{
		Name: "settling", Symbol: "Iterations to settle", PerRun: true,
		Doc: "Steps after a phase starts until the error first is within a fifth of the jump, or 5% of the value; the whole phase if it never is. The mean over the phases.",
	})
	Jitter = declare(Metric{
		Name: "jitter", Symbol: "Standard deviation of $z$", PerRun: true,
		Doc: "The standard deviation of the estimate within the second halves of the phases.",
	})
)

// Metrics of the kind exact.
var (
	ExactOnce = &Metric{Name: Exact.Name, Symbol: Exact.Symbol, Doc: Exact.Doc, Exact: true, PerRun: true}
	Lambda3   = declare(Metric{
		Name: "lambda3", Symbol: `$\lambda_3(\bar{L})$`, Exact: true, PerRun: true,
		Doc: "The exact λ₃(L̄) (exact, with three nodes or more).",
	})
	Links = declare(Metric{
		Name: "links", Symbol: "Links", Exact: true, PerRun: true,
		Doc: "The number of links (exact).",
	})
	Components = declare(Metric{
		Name: "components", Symbol: "Components", Exact: true, PerRun: true,
		Doc: "The number of connected components (exact).",
	})
	Connected = declare(Metric{
		Name: "connected", Symbol: "Share connected", Exact: true, PerRun: true,
		Doc: "1 if the network is connected, else 0; over deployments, the share that are (exact).",
	})
	Success = declare(Metric{
		Name: "success", Symbol: `$p_c$`, Exact: true, PerRun: true,
		Doc: "The probability that the link model lets a packet through; the mean over the receivers (exact).",
	})
)

// Metrics of the kinds control and maximize.
var (
	Target = declare(Metric{
		Name: "target", Symbol: `Target $\lambda^*$`, Exact: true,
		Doc: "The value of control.target (control).",
	})
	Disconnected = declare(Metric{
		Name: "disconnected", Symbol: "Share of steps disconnected",
		Doc: "The share of the steps so far after which the power did not connect the network (control).",
	})
	OnTarget = declare(Metric{
		Name: "on_target", Symbol: "Share on target", PerRun: true,
		Doc: "The share of runs that end connected, with λ₂(L̄) within 10% of the target or on a stair next to it (control).",
	})
	Maximum = declare(Metric{
		Name: "maximum", Symbol: "Maximum", Exact: true,
		Doc: "The largest λ₂(L̄) at any power within the limits (maximize): to 0.1%, or under the packet model the best of powers 1% apart.",
	})
	BestPower = declare(Metric{
		Name: "best_power", Symbol: `$P_T^*$`, Unit: "mW", Exact: true,
		Doc: "The power that gives the maximum (maximize).",
	})
	Share = declare(Metric{
		Name: "share", Symbol: `$\lambda_2(\bar{L})$ / maximum`,
		Doc: "The exact λ₂(L̄) over the maximum (maximize).",
	})
)
