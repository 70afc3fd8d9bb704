package sweep

import (
	"slices"
	"testing"
)

func TestTally(t *testing.T) {
	var tally Tally
	tally.Add("a", []string{"λ2 is 0.5", "(14) fails", "(15) fails"})
	tally.Add("b", nil)
	tally.Add("c", []string{"λ3 is 1", "λ2 is -1e-05", "(14) fails"})
	want := []Group{{"λ2 is 0.5", "a", 2}, {"(14) fails", "a", 2}, {"(15) fails", "a", 1}, {"λ3 is 1", "c", 1}}
	if !slices.Equal(tally.Groups, want) {
		t.Errorf("got %v, want %v", tally.Groups, want)
	}
}
