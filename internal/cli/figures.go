package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/setting"
)

const noFormat = "none"

// figureFlags choose the files of each figure.
type figureFlags struct {
	name    string // of the flag for the formats
	formats []string
	dpi     int
}

func (f *figureFlags) add(cmd *cobra.Command, name string) {
	f.name = name
	flags := cmd.Flags()
	flags.StringSliceVar(&f.formats, name, []string{"png", "svg"}, "draw the figures in a `LIST` of png, svg, pdf and pgf, or none")
	flags.Lookup(name).DefValue = strings.Join(f.formats, ",") // without brackets, as it is typed
	flags.IntVar(&f.dpi, "dpi", chart.DefaultDPI, "draw a PNG with `N` pixels to the inch")
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(chart.Formats(), cobra.ShellCompDirectiveNoFileComp))
}

// resolve validates the flags, and returns each format once.
func (f *figureFlags) resolve() (formats []string, dpi int, err error) {
	if f.dpi < chart.MinDPI || f.dpi > chart.MaxDPI {
		return nil, 0, fmt.Errorf("--dpi is %d; give a number from %d to %d", f.dpi, chart.MinDPI, chart.MaxDPI)
	}
	for _, word := range f.formats {
		format := strings.ToLower(strings.TrimSpace(word))
		switch {
		case format == noFormat && len(f.formats) == 1:
		case !slices.Contains(chart.Formats(), format):
			return nil, 0, fmt.Errorf("--%s has %q; use %s, or %s alone", f.name, word, setting.List(chart.Formats(), "and"), noFormat)
		case !slices.Contains(formats, format):
			formats = append(formats, format)
		}
	}
	return formats, f.dpi, nil
}
