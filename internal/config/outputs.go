package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fiedler/fiedler/internal/chart"
)

// reports are written once into the output folder, for all configs together.
var reports = []string{"index.html", "README.md"}

// Files returns the names of the config's outputs: its CSV, its manifest, and
// each plot in each of the formats, such as "png".
func (c *Config) Files(formats []string) []string {
	files := []string{c.Name + ".csv", c.Name + ".json"}
	for _, p := range c.Plots {
		for i, format := range formats {
			if !slices.Contains(formats[:i], format) {
				files = append(files, p.Name+"."+format)
			}
		}
	}
	return files
}

// CheckOutputs makes sure that the files that the configs write into dir
// replace neither each other nor an input. An error is always [Problems].
func CheckOutputs(configs []*Config, dir string, formats []string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return Problems{{File: dir, Message: "is a file, not a folder; choose another --out"}}
	}
	var problems Problems
	inputs := statInputs(configs)
	writers := map[string]string{}
	// claim reports whether the file is free for the writer.
	claim := func(name, writer string) bool {
		message := inputs.inTheWay(filepath.Join(dir, name))
		if other, ok := writers[fold(name)]; ok {
			message = fmt.Sprintf("its output %s would overwrite that of %s; rename a config or a plot, or run them with different --out", name, other)
		}
		if writers[fold(name)] = writer; message != "" {
			problems = append(problems, Problem{File: writer, Message: message})
		}
		return message == ""
	}
	for _, name := range reports {
		claim(name, "the report")
	}
	for _, c := range configs {
		if err := checkFileName(c.Name); err != nil {
			problems = append(problems, Problem{File: c.Path, Message: fmt.Sprintf("the outputs are named after the config, and %q %v", c.Name, err)})
			continue
		}
		for _, name := range c.Files(formats) {
			if !claim(name, c.Path) {
				break // the config's other files would only repeat it
			}
		}
	}
	return problems.err()
}

type inputFiles []inputFile

type inputFile struct {
	path string
	info os.FileInfo
}

func statInputs(configs []*Config) inputFiles {
	var inputs inputFiles
	for _, c := range configs {
		for _, path := range c.onDisk {
			if info, err := os.Stat(path); err == nil {
				inputs = append(inputs, inputFile{path, info})
			}
		}
	}
	return inputs
}

// inTheWay says why the file at path must not be written, or returns "". It asks
// the file system, which alone knows about links and letter case.
func (inputs inputFiles) inTheWay(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	if info.IsDir() {
		return fmt.Sprintf("its output %s is the name of a folder; move that, or choose another --out", path)
	}
	for _, in := range inputs {
		if os.SameFile(info, in.info) {
			return fmt.Sprintf("its output %s would overwrite the input %s; choose another --out, or rename one of them", filepath.Base(path), in.path)
		}
	}
	return ""
}

// fold returns the same text for names that some file system takes for one.
func fold(name string) string { return strings.ToLower(strings.ToUpper(norm.NFC.String(name))) }

var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)

// checkFileName accepts the names that make a file inside the output folder on
// every system. The error continues a sentence that begins with the name.
func checkFileName(name string) error {
	const longest = 200 // leaves room for a number and an extension within 255
	switch {
	case strings.TrimSpace(name) == "":
		return errors.New("is empty; choose a name")
	case strings.ContainsAny(name, `/\`) || strings.Trim(name, ".") == "":
		return errors.New("is a path, and could leave the output folder; give a plain name, and choose the folder with --out")
	case strings.ContainsAny(name, `<>:"|?*`) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New(`cannot be a file name on every system; leave out < > : " | ? * and line ends`)
	case strings.Trim(name, ". ") != name:
		return errors.New("begins or ends with a dot or a space; remove it")
	case deviceName.MatchString(name):
		return errors.New("is reserved for a device on Windows; choose another name")
	case len(name) > longest:
		return fmt.Errorf("is longer than %d bytes; shorten it", longest)
	}
	return nil
}

// figureExtension returns the extension of name if it is that of a figure.
func figureExtension(name string) string {
	if ext := filepath.Ext(name); slices.Contains(chart.Formats(), strings.TrimPrefix(fold(ext), ".")) {
		return ext
	}
	return ""
}
