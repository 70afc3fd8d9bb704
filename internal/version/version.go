// Package version says which build is running.
package version

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"regexp"
	"runtime/debug"
)

// These can be set with -ldflags "-X PACKAGE.NAME=VALUE".
var (
	version string
	commit  string
	code    string // scripts/reproduce.sh sets it to a digest that leaves out the embedded configs
)

// Version returns the release, the module's version, or "devel".
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Commit returns the commit that was built, or "" if it is not known.
func Commit() string {
	info, ok := debug.ReadBuildInfo()
	if commit != "" || !ok {
		return commit
	}
	var revision, state string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			revision = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			state = " (modified)"
		}
	}
	if revision == "" {
		return ""
	}
	return revision + state
}

// Code returns text that differs between any two builds whose code differs.
func Code() (string, error) {
	if code != "" {
		return code, nil
	}
	// On Linux this is the running program even after a rebuild has replaced it.
	f, err := os.Open("/proc/self/exe")
	if err != nil {
		var path string
		if path, err = os.Executable(); err == nil {
			f, err = os.Open(path)
		}
	}
	if err != nil {
		return "", err
	}
	defer f.Close()
	return identify(f)
}

// identify returns the build ID of an executable, which is the linker's digest
// of it. Only if the ID was removed or overridden does it hash the whole file.
func identify(executable io.Reader) (string, error) {
	head, err := io.ReadAll(io.LimitReader(executable, 32<<10))
	if err != nil {
		return "", err
	}
	// ELF has the ID in a note; the other formats, at the start of the code.
	buildID := regexp.MustCompile(`Go(?:\x00\x00| build ID: ")([\w-]{20}(?:/[\w-]{20}){3})`)
	if m := buildID.FindSubmatch(head); m != nil {
		return string(m[1]), nil
	}
	h := sha256.New()
	h.Write(head)
	if _, err := io.Copy(h, executable); err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}
