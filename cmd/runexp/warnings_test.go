package main

import "testing"

func TestManualOfWarnings(t *testing.T) {
	r := newReader(t, "docs/warnings.md")
	r.contains("the output", r.follow(), "expected: the 95% interval holds")
}

func TestManualOfCounted(t *testing.T) { newReader(t, "docs/counted.md").follow() }
