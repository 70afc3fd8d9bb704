package config

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// Program is a command that a config's runs would start.
type Program struct {
	Command string
	At      Problem // where it is written, without a Message
}

// findPrograms lists the commands, and gives the points that start one the config's
// folder and the digests of the files that their words name.
func (p *plan) findPrograms() {
	isProgram := func(a *assignment) bool { return a.key.Program }
	if !slices.ContainsFunc(p.assignments(), isProgram) {
		return
	}
	dir, digests := ".", map[string]string{}
	if p.loader.FS == nil {
		dir = filepath.Dir(p.Path)
	}
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	listed := map[Program]bool{}
	for i := range p.Points {
		s := &p.Points[i]
		for _, k := range s.Keys() {
			if k.Program && s.Values.Has(k) {
				if program := (Program{s.Values.Text(k), p.origin(k.Name).problem(k.Name, "")}); !listed[program] {
					listed[program], p.Programs = true, append(p.Programs, program)
				}
				s.Dir, s.Files = dir, p.namedFiles(wordsOf(s.Keys(), s.Values), dir, digests)
			}
		}
	}
}

// wordsOf returns what a program is told that may name a file.
func wordsOf(keys []*setting.Key, v setting.Values) []string {
	var words []string
	for _, k := range keys {
		switch {
		case k.Program:
			for _, word := range v.Words(k) {
				_, value, _ := strings.Cut(word, "=") // as in --model=gains.json
				words = append(words, word, value)
			}
		case k.Type == setting.Table:
			entries := v.Entries(k)
			for _, name := range slices.Sorted(maps.Keys(entries)) {
				words = append(words, entries[name].Text)
			}
		}
	}
	return words
}

// namedFiles returns the digest of each word that names a file from dir, and lists it
// among the inputs. digests remembers the words that were tried.
func (p *plan) namedFiles(words []string, dir string, digests map[string]string) map[string]string {
	files := map[string]string{}
	for _, word := range words {
		if _, tried := digests[word]; !tried {
			path := word
			if !filepath.IsAbs(word) {
				path = filepath.Join(dir, word)
			}
			if digests[word] = digestFile(path); digests[word] != "" {
				p.Inputs, p.onDisk = append(p.Inputs, Input{Path: word, SHA256: digests[word]}), append(p.onDisk, path)
			}
		}
		if digests[word] != "" {
			files[word] = digests[word]
		}
	}
	return files
}

// digestFile returns the SHA-256 of a regular file, or "" if there is none to read.
func digestFile(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
