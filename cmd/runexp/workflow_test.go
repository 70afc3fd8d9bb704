package main

import (
	"os"
	"regexp"
	"strconv"
	"testing"
)

func TestTheWorkflowsActionsRunOnNode24(t *testing.T) {
	firstMajor := map[string]int{"actions/checkout": 5, "actions/setup-go": 6, "actions/upload-artifact": 6}
	text, err := os.ReadFile("../../.github/workflows/reproduce.yml")
	uses := regexp.MustCompile(`uses: (\S+)@v?(\w+)`).FindAllStringSubmatch(string(text), -1)
	if err != nil || len(uses) == 0 {
		t.Fatalf("found no action (error: %v)", err)
	}
	for _, use := range uses {
		if major, _ := strconv.Atoi(use[2]); firstMajor[use[1]] == 0 || major < firstMajor[use[1]] {
			t.Errorf("%s: the majors that are known to run on Node 24 begin at %v", use[0], firstMajor)
		}
	}
}
