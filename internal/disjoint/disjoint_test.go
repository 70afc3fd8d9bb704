package disjoint

import "testing"

func TestJoin(t *testing.T) {
	s := New(6)
	for _, pair := range [][2]int{{0, 1}, {2, 3}, {3, 1}} {
		if !s.Join(pair[0], pair[1]) {
			t.Errorf("%v were joined already", pair)
		}
	}
	if s.Join(0, 2) || s.Find(0) != s.Find(3) || s.Find(4) == s.Find(5) {
		t.Errorf("wrong sets: %v", s.parent)
	}
	if s.Count() != 3 || s.Size(1) != 4 || s.Size(5) != 1 {
		t.Errorf("got %d sets, with sizes %d and %d", s.Count(), s.Size(1), s.Size(5))
	}
}
