package setting

import (
	"math"
	"testing"
)

func TestSuggest(t *testing.T) {
	names := []string{"seed", "runs", "iterations", "network.seed", "links.p", "estimator.gamma", "estimator.epsilon0", "estimator.beta"}
	for word, want := range map[string]string{
		"estimator.gama":    "estimator.gamma",
		"estimtaor.gamma":   "estimator.gamma",
		"gamma":             "estimator.gamma",
		"estimator.eps":     "estimator.epsilon0",
		"estimator.epsilon": "estimator.epsilon0",
		"link.p":            "links.p",
		"links.pc":          "links.p",
		"links.runs":        "runs",
		"RUNS":              "runs",
		"rnus":              "runs",
		"network.sed":       "network.seed",
		"iteration":         "iterations",
		"trials":            "runs",
		"links.p_c":         "links.p",
		"colour":            "",
		"x":                 "",
		"":                  "",
	} {
		if got := Suggest(word, names); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestRangeString(t *testing.T) {
	inf := math.Inf(1)
	for want, r := range map[string]Range{
		"from 1 to 1000000":     {Min: 1, Max: 1e6},
		"above 0 and at most 1": {Max: 1, OpenMin: true},
		"from 0 to 1e12":        {Max: 1e12},
		"at least 0":            {Max: inf},
		"below 1e-9":            {Min: -inf, Max: 1e-9, OpenMax: true},
		"":                      {Min: -inf, Max: inf},
	} {
		if got := r.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
