package netfile

import (
	"os"
	"path/filepath"
	"testing"
)

// The command's tests compare the answers for the real networks.
func TestRealPositionsNeedNoHint(t *testing.T) {
	dir := os.Getenv("FIEDLER_NETWORKS")
	if dir == "" {
		t.Skip("FIEDLER_NETWORKS does not name the folder of real networks")
	}
	for _, name := range []string{"intel-mote_locs.txt", "iotlab-grenoble-positions.csv"} {
		if n, err := ReadFile(filepath.Join(dir, name), Options{}); err != nil || n.Format != "positions" {
			t.Errorf("%s: got %+v, %v", name, n, err)
		}
	}
}
