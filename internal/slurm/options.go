package slurm

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The options of sbatch that never take the next word as their value, and the
// letters of all that this package must recognize.
var (
	switches = strings.Fields(`contiguous exclusive get-user-env help hold ignore-pbs nice no-kill no-requeue overcommit oversubscribe
		parsable propagate quiet reboot requeue spread-job test-only usage use-min-nodes verbose version wait`)
	letters = map[byte]string{
		'a': "array", 'h': "help", 'H': "hold", 'k': "no-kill", 'O': "overcommit", 'Q': "quiet", 's': "oversubscribe", 'v': "verbose",
		'V': "version", 'W': "wait",
	}
)

// An option is one that the user has for sbatch.
type option struct {
	name, value string   // the name is the long one, in full, or "" if it does not matter here
	words       []string // as sbatch gets it
}

// options are the user's, sorted by what becomes of them.
type options struct {
	common, mergeOnly []string
	throttle          int // the most tasks that may run at once; 0 for any number
	testOnly          bool
}

func parseOptions(words []string, shards int) (options, error) {
	var o options
	for len(words) > 0 {
		opt, rest, err := nextOption(words)
		if err != nil {
			return o, err
		}
		switch words = rest; opt.name {
		case "array":
			if o.throttle = throttleOf(opt.value, shards); o.throttle < 1 {
				return o, fmt.Errorf("the sbatch option %s would replace the array of shards; use --shards, and --array=%%4 to run at most 4 at once",
					strings.Join(opt.words, " "))
			}
		case "wrap", "help", "usage", "version":
			return o, fmt.Errorf("the sbatch option --%s would replace the sweep; leave it out", opt.name)
		case "quiet": // It would hide the array's ID, which the merge needs.
		case "wait": // On the array, it would keep the merge from being queued if a task failed.
			o.mergeOnly = append(o.mergeOnly, opt.words...)
		default:
			o.common, o.testOnly = append(o.common, opt.words...), o.testOnly || opt.name == "test-only"
		}
	}
	return o, nil
}

// throttleOf returns the K of "%K" or "1-SHARDS%K", or else 0.
func throttleOf(array string, shards int) int {
	tasks, most, _ := strings.Cut(array, "%")
	if k, err := strconv.Atoi(most); err == nil && (tasks == "" || tasks == fmt.Sprintf("1-%d", shards)) {
		return k
	}
	return 0
}

// nextOption reads the first option as getopt does, and returns the words after it.
func nextOption(words []string) (opt option, rest []string, err error) {
	word, rest := words[0], words[1:]
	opt.words = []string{word}
	var attached bool
	switch {
	case !strings.HasPrefix(word, "-") || strings.Trim(word, "-") == "":
		return opt, nil, fmt.Errorf("%q is not an option, and sbatch would run it in place of the sweep; "+
			"put configs before --, and write a value as in --time=5", word)
	case strings.HasPrefix(word, "--"):
		opt.name, opt.value, attached = strings.Cut(word[2:], "=")
		opt.name = fullName(opt.name)
	default:
		opt.name, opt.value, attached = letters[word[1]], word[2:], len(word) > 2
		if attached && slices.Contains(switches, opt.name) && opt.name != "no-kill" { // several letters in one word
			opt.words, rest = []string{word[:2]}, append([]string{"-" + word[2:]}, rest...)
		}
	}
	switch {
	case attached || slices.Contains(switches, opt.name):
	case len(rest) == 0:
		return opt, nil, errors.New("the sbatch option " + word + " lacks its value; add it, or if it takes none, put another option after it")
	case !strings.HasPrefix(rest[0], "-"):
		opt.value, opt.words, rest = rest[0], append(opt.words, rest[0]), rest[1:]
	}
	return opt, rest, nil
}

// fullName completes a long option that is cut short, as sbatch allows.
func fullName(name string) string {
	for _, full := range append([]string{"array", "wrap"}, switches...) {
		if name != "" && strings.HasPrefix(full, name) {
			return full
		}
	}
	return name
}
