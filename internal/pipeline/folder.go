package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

// checkOutputs makes sure that the files that the configs write into dir
// replace neither each other, nor an input, nor anybody else's file.
// An error is always [config.Problems].
func checkOutputs(configs []*study.Study, dir string, formats []string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return config.Problems{{File: dir, Message: "is a file, not a folder; choose another --out"}}
	}
	var problems config.Problems
	inputs := statInputs(configs)
	writers := map[string]string{}
	// claim reports whether the file is free for the writer.
	claim := func(name, writer string) bool {
		message := inputs.inTheWay(filepath.Join(dir, name))
		if other, ok := writers[study.Fold(name)]; ok {
			message = fmt.Sprintf("its output %s would overwrite that of %s; rename a config or a plot, or run them with different --out", name, other)
		}
		if writers[study.Fold(name)] = writer; message != "" {
			problems = append(problems, config.Problem{File: writer, Message: message})
		}
		return message == ""
	}
	for _, name := range []string{indexFile, readmeFile} {
		claim(name, "the report")
	}
	for _, c := range configs {
		if err := study.CheckFileName(c.Name); err != nil {
			problems = append(problems, config.Problem{File: c.Path, Message: fmt.Sprintf("the outputs are named after the config, and %q %v", c.Name, err)})
			continue
		}
		// After one clash, the config's other files would only repeat it.
		if slices.ContainsFunc(c.Files(formats), func(name string) bool { return !claim(name, c.Path) }) {
			continue
		}
		if message := foreignOutput(c, dir, formats); message != "" {
			problems = append(problems, config.Problem{File: c.Path, Message: message})
		}
	}
	if len(problems) > 0 {
		return problems
	}
	return nil
}

type inputFiles []inputFile

type inputFile struct {
	path string
	info os.FileInfo
}

func statInputs(configs []*study.Study) inputFiles {
	var inputs inputFiles
	for _, c := range configs {
		for _, path := range c.OnDisk() {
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
