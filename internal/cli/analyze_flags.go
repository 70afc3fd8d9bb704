package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/analyze"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/trace"
)

// maxShadowing is in dB, and far above any that is measured.
const maxShadowing = 100

func addRadioFlags(cmd *cobra.Command, radio *analyze.Radio) {
	flags := cmd.Flags()
	flags.Var((*positiveNumber)(&radio.Radius), "radius", "link the positions that are at most `R` metres apart")
	flags.Var((*positiveNumber)(&radio.Power), "power", "transmit power `P` in mW, which reaches (P/threshold)^(1/exponent) metres")
	flags.Var((*positiveNumber)(&radio.Threshold), "threshold", "least power `P` in mW that a node hears")
	flags.Var((*positiveNumber)(&radio.Exponent), "exponent", "path-loss exponent `X`")
	flags.Func("fading", "let links fade: `MODEL` is none or rayleigh", func(text string) error {
		if radio.Rayleigh = strings.EqualFold(text, "rayleigh"); !radio.Rayleigh && !strings.EqualFold(text, "none") {
			return errors.New("it must be none or rayleigh")
		}
		return nil
	})
	_ = cmd.RegisterFlagCompletionFunc("fading", cobra.FixedCompletions([]string{"none", "rayleigh"}, cobra.ShellCompDirectiveNoFileComp))
	flags.Func("shadowing", "log-normal shadowing with a standard deviation of `X` dB", func(text string) (err error) {
		if radio.Shadowing, err = strconv.ParseFloat(text, 64); err != nil || !(radio.Shadowing >= 0 && radio.Shadowing <= maxShadowing) {
			return fmt.Errorf("it must be a number from 0 to %d without a unit, such as 6", maxShadowing)
		}
		return nil
	})
	flags.Func("seed", fmt.Sprintf("seed `N` of the shadowing (default %d)", analyze.DefaultSeed), func(text string) error {
		seed, err := strconv.ParseUint(text, 10, 64)
		if radio.Seed = &seed; err != nil {
			return errors.New("it must be a whole number, 0 or more")
		}
		return nil
	})
	flags.Var((*positiveNumber)(&radio.Target), "target", "find the least power that gives λ2 ≥ `X`")
	flags.Var((*positiveCount)(&radio.Channels), "channels", "let packets collide on `M` channels, and find the best power")
	flags.Var((*positiveNumber)(&radio.Area), "area", "area `A` in m², for the density with --channels (default: the bounding box)")
	flags.Lookup("threshold").DefValue = new(positiveNumber(analyze.DefaultThreshold)).String()
	flags.Lookup("exponent").DefValue = new(positiveNumber(analyze.DefaultExponent)).String()
}

func addTimeFlags(cmd *cobra.Command, q *analyze.Request) {
	cmd.Flags().Var((*positiveNumber)(&q.Step), "step", "read a recording in steps of `S` seconds, or of the unit of its times if they are numbers")
	cmd.Flags().StringVar(&q.Dates, "dates", "", trace.DatesDoc+"\n`ORDER` is one of: "+strings.Join(trace.DateOrders, ", "))
	_ = cmd.RegisterFlagCompletionFunc("dates", cobra.FixedCompletions(trace.DateOrders, cobra.ShellCompDirectiveNoFileComp))
}

func addFileFlags(cmd *cobra.Command, options *netfile.Options) {
	for _, s := range netfile.Settings {
		usage := s.Doc
		if s.Choices != nil {
			usage += "\none of: " + strings.Join(s.Choices, ", ")
		}
		cmd.Flags().Var(fileFlag{s, options}, s.Name, usage)
		_ = cmd.RegisterFlagCompletionFunc(s.Name, cobra.FixedCompletions(s.Choices, cobra.ShellCompDirectiveNoFileComp))
	}
}

// fileFlag is a setting of the network file.
type fileFlag struct {
	setting netfile.Setting
	options *netfile.Options
}

func (f fileFlag) Set(text string) error { return f.setting.Set(f.options, text) }
func (f fileFlag) String() string        { return f.setting.Get(*f.options) }

func (f fileFlag) Type() string {
	if f.setting.Choices != nil {
		return "CHOICE"
	}
	return "TEXT"
}

// positiveNumber and positiveCount are flags that stay 0 only if they are not given.
type (
	positiveNumber float64
	positiveCount  int
)

func (x *positiveNumber) Type() string   { return "NUMBER" }
func (x *positiveNumber) String() string { return strconv.FormatFloat(float64(*x), 'g', -1, 64) }

func (x *positiveNumber) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value > 0 && value <= math.MaxFloat64) {
		return errors.New("it must be a number above 0 without a unit, such as 2.5")
	}
	*x = positiveNumber(value)
	return nil
}

func (n *positiveCount) Type() string   { return "N" }
func (n *positiveCount) String() string { return strconv.Itoa(int(*n)) }

func (n *positiveCount) Set(text string) error {
	value, err := strconv.Atoi(text)
	if err != nil || value < 1 {
		return errors.New("it must be a whole number, 1 or more")
	}
	*n = positiveCount(value)
	return nil
}
