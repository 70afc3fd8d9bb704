package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"runexp": main})
}

// cacheVariables are those from which a system takes the user's cache folder.
var cacheVariables = []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"}

// TestScripts runs testdata/script/*.txtar, each with a cache of its own.
func TestScripts(t *testing.T) {
	conditions := map[string]string{"networks": "FIEDLER_NETWORKS", "python": "FIEDLER_PYTHON"}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for _, name := range cacheVariables {
				env.Setenv(name, env.WorkDir+"/home")
			}
			for _, name := range conditions {
				env.Setenv(name, os.Getenv(name))
			}
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			if conditions[name] == "" {
				return false, errors.New("unknown condition " + name)
			}
			return os.Getenv(conditions[name]) != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status is the script command `status N PROGRAM ARG...`, which runs the
// program and expects the exit status N.
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
