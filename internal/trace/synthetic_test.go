package trace

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the synthetic recording")

const syntheticPath = "../../configs/networks/synthetic-contacts.csv"

const syntheticHeader = `# A synthetic recording, not a measurement: 20 nodes in 1,500 steps of length 1.
# Two rings of ten nodes, a0 to a9 and b0 to b9. Each node is linked to the three nearest on either side,
# with the probability 0.9. Ten bridges join a0 to b0, a1 to b1 and so on, with the probability 0.8 in the
# first 500 steps, 0.15 in the next 500 and 0.5 in the last. The expected graph has twice those as its
# algebraic connectivity: 1.6, 0.3 and 1. In each step a link is drawn anew with the probability 1/2, and
# otherwise stays as it was. A row is one contact, and includes both of its ends.
# Written by: go test ./internal/trace -run Synthetic -update
start,end,node1,node2
`

// chain returns the contacts of a link that is drawn anew once in burst steps
// on average, and is then on with the probability p(step).
func chain(random *rand.Rand, steps int, burst float64, p func(step int) float64) (contacts [][2]int) {
	on := false
	for step := range steps {
		was := on
		if step == 0 || random.Float64()*burst < 1 {
			on = random.Float64() < p(step)
		}
		if on && !was {
			contacts = append(contacts, [2]int{step, step})
		} else if on {
			contacts[len(contacts)-1][1] = step
		}
	}
	return contacts
}

func TestSyntheticRecordingIsMadeAsItSays(t *testing.T) {
	made, random := bytes.NewBufferString(syntheticHeader), rand.New(rand.NewPCG(1, 0))
	link := func(a, b string, p func(int) float64) {
		for _, c := range chain(random, 1500, 2, p) {
			fmt.Fprintf(made, "%d,%d,%s,%s\n", c[0], c[1], a, b)
		}
	}
	for i := range 10 {
		link(fmt.Sprint("a", i), fmt.Sprint("b", i), func(step int) float64 { return []float64{0.8, 0.15, 0.5}[step/500] })
		for _, ring := range []string{"a", "b"} {
			for ahead := 1; ahead <= 3; ahead++ {
				link(fmt.Sprint(ring, i), fmt.Sprint(ring, (i+ahead)%10), func(int) float64 { return 0.9 })
			}
		}
	}
	if *update {
		if err := os.WriteFile(syntheticPath, made.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(syntheticPath); err != nil || !bytes.Equal(bytes.ReplaceAll(stored, []byte("\r"), nil), made.Bytes()) {
		t.Fatalf("the stored recording differs from its method (error %v); run this test with -update", err)
	}
	r := read(t, made.String(), Options{Step: 1})
	if lambda2 := lambda2Of(t, r.Graph); r.Steps != 1500 || len(r.Names) != 20 || !near(lambda2, (1.6+0.3+1)/3, 0.03) || r.Warnings != nil {
		t.Errorf("%d steps, %d nodes, λ2 = %g, warnings %q", r.Steps, len(r.Names), lambda2, r.Warnings)
	}
}
