package netfile

import (
	"regexp"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A log has a column of times. Read as one network it loses them, so the user
// is pointed to the reader of recordings.

var (
	dateOrTime = regexp.MustCompile(`\A(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d(:\d\d)?)([T .Z]|\z)`)
	timeWords  = words(`t time timestamp ts date datetime epoch step slot round frame seq sequence second seconds minute hour day
		week month year zeit datum fecha temps tiempo время 时间`)
)

// timeColumn returns a column outside the layout that holds different times, or -1.
func (s *sheet) timeColumn(l layout) int {
	for c := range min(s.width, maxTitles) {
		named := slices.ContainsFunc(wordsOf(s.name(c)), func(word string) bool { return timeWords[word] })
		isTime := named || s.name(c) == "" && s.ascends(c) || s.all(c, isTimestamp) || s.all(c, dateOrTime.MatchString)
		// Whole numbers that were taken for weights may be times as well.
		if isTime && !s.isIndex(c) && (!l.uses(c) || l[roleValue] == c && c > 0 && !s.kind(c).fractional) && s.varies(c) {
			return c
		}
	}
	return -1
}

func (s *sheet) varies(c int) (varies bool) {
	s.scan(func(sc *table.Scanner) bool {
		varies = string(sc.Field(c)) != s.data[0].Cell(c)
		return !varies
	})
	return varies
}

// ascends reports whether the sample has numbers in column c that never fall.
func (s *sheet) ascends(c int) bool {
	last := 0.0
	return s.all(c, func(cell string) bool {
		before := last
		last = numberIn(cell)
		return last >= before && table.IsNumber(cell)
	})
}

// overTime says how to read a file as a recording.
func (o *Options) overTime() string {
	if o.Spelling == ConfigKeys {
		return "name it in network.trace, with network.step"
	}
	return "give --step S for steps of S seconds, or of the file's own unit"
}

// overTimeOrMean also says how to keep the merged links without a warning.
func (o *Options) overTimeOrMean() string {
	return "to follow them over time, " + o.overTime() + "; to keep this answer, give " + o.spell("repeats", "mean")
}
