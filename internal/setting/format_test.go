package setting

import "testing"

func TestAnEmptyListIsNotBlank(t *testing.T) {
	if got := (&Key{Type: Words}).Format(Value{}); got != "[]" {
		t.Errorf("it is written as %q", got)
	}
}
