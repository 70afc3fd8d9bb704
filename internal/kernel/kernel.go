// Package kernel holds the inner loops of a simulation, for eight runs at once.
//
// Each loop exists in Go and in AVX2, and those of Table 1 also in AVX-512; for the
// others, a CPU with AVX-512 runs the AVX2 form. The Go loop is the specification.
// The others, which the program in gen/ writes, do the same operations in the same
// order and never fuse a product into a sum, so all give the same bits.
package kernel

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel

import (
	"fmt"
	"os"
	"strings"
)

// Lanes is the number of runs that advance together.
const Lanes = 8

// Vec holds one number for each run. It fills a cache line.
type Vec = [Lanes]float64

// AllLanes is the set of all lanes. In a set, bit r stands for lane r.
const AllLanes uint8 = 1<<Lanes - 1

// Splat returns x in every lane.
func Splat(x float64) Vec { return Vec{x, x, x, x, x, x, x, x} }

// level is an instruction set. A CPU that has one has the lower ones too.
type level int

const (
	portable level = iota
	avx2
	avx512
)

var names = [...]string{portable: "portable", avx2: "avx2", avx512: "avx512"}

// override is the environment variable that asks for a slower kernel.
const override = "FIEDLER_KERNEL"

var active, errOverride = choose(os.Getenv(override), best())

func choose(name string, best level) (level, error) {
	if name == "" {
		return best, nil
	}
	for l := range best + 1 {
		if strings.EqualFold(name, names[l]) {
			return l, nil
		}
	}
	return best, fmt.Errorf("%s=%s is not available here; unset it, or use one of: %s",
		override, name, strings.Join(names[:best+1], ", "))
}

// Name returns the kernel in use: "avx512", "avx2" or "portable".
func Name() string { return names[active] }

// Err reports a $FIEDLER_KERNEL that cannot be honoured. The fastest kernel is
// then in use.
func Err() error { return errOverride }
