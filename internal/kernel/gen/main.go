// Command gen writes the AVX-512 and AVX2 twins of package kernel's Go loops.
//
// It is a module of its own, so that users of the library do not depend on avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.ConstraintExpr("!purego")
	for _, s := range []isa{avx512, avx2} {
		s.draw(false)
		s.overArcs(differences, false)
		s.overArcs(differences, true)
		s.iterate()
		s.relax()
		s.blend()
		s.dot()
	}
	avx2.draw(true)
	avx2.overArcs(maxima, false)
	avx2.overArcs(weightSums, false)
	avx2.overArcs(weightSums, true)
	avx2.diffuse()
	avx2.average()
	avx2.terms()
	update()
	slice()
	decay()
	oneHot()
	collideSets()
	collidePairs()
	round()
	correct()
	build.Generate()
}
