package config

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/check"
	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/setting"
)

func (p *plan) readPlots() {
	sweep := p.figureSweep()
	taken := map[string]int{} // the line of each name, folded
	for i, table := range p.plots {
		var plot figure.Plot
		bad := p.decode(table, &plot, "plot", p.file)
		if n := table.Get("name"); n != nil && !slices.Contains(bad, "name") {
			p.claimName(plot.Name, p.file.of(n), taken)
		}
		p.addMisfits(subject{"plot", table.Line, i}, table, bad, plot.Validate(sweep))
		p.Plots = append(p.Plots, plot)
	}
	p.namePlots()
}

func (p *plan) claimName(name string, at place, taken map[string]int) {
	if err := checkFileName(name); err != nil {
		p.report(at, "plot.name", "%q %v", name, err)
	} else if ext := figureExtension(name); ext != "" {
		p.report(at, "plot.name", "%q ends in %s, which each format adds for itself; remove that", name, ext)
	} else if line, ok := taken[fold(name)]; ok {
		p.report(at, "plot.name", "%q would overwrite the plot that is named on line %d; choose names that differ by more than case", name, line)
	}
	taken[fold(name)] = at.line
}

func (p *plan) addDefaultPlots() {
	p.Plots = figure.Defaults(p.Points[0].Values.Text(experiments.KindKey), p.figureSweep())
	p.namePlots()
}

// namePlots calls those without a name NAME, NAME-2 and so on.
func (p *plan) namePlots() {
	taken := map[string]bool{}
	for _, plot := range p.Plots {
		taken[fold(plot.Name)] = true
	}
	for i := range p.Plots {
		for n, name := 2, p.Name; p.Plots[i].Name == "" && p.Name != ""; n++ {
			if !taken[fold(name)] {
				p.Plots[i].Name, taken[fold(name)] = name, true
			}
			name = fmt.Sprintf("%s-%d", p.Name, n)
		}
	}
}

func (p *plan) figureSweep() figure.Sweep {
	sweep := figure.Sweep{Keys: p.Swept, Points: make([]figure.SweepPoint, len(p.Points))}
	for i, point := range p.shape.Points {
		sweep.Points[i].Values = point.Values
		for _, s := range point.Series {
			sweep.Points[i].Metrics = append(sweep.Points[i].Metrics, s.Metric)
		}
	}
	return sweep
}

func (p *plan) readChecks() {
	for i, table := range p.checks {
		var c check.Check
		bad := p.decode(table, &c, "check", p.file)
		validate := c.Validate
		if !p.sound || len(bad) > 0 {
			validate = c.ValidateNames
		}
		p.addMisfits(subject{"check", table.Line, i}, table, bad, validate(p.shape))
		p.Checks = append(p.Checks, c)
	}
}

// addMisfits places the problems of a plot or a check on their lines. If some of
// its fields were unreadable, what is said about absent ones would be an echo.
func (p *plan) addMisfits(s subject, table *document.Node, bad []string, problems []setting.Problem) {
	for _, problem := range problems {
		n := table.Get(problem.Key)
		switch {
		case slices.Contains(bad, problem.Key), len(bad) > 0 && (n == nil || problem.Key == "type"):
			continue
		case n == nil:
			n = table
		}
		p.misfits = append(p.misfits, misfit{p.file.of(n).problem(s.section+"."+problem.Key, problem.Message), s})
	}
}
