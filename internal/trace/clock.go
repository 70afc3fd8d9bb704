package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A form is a way to write a time. All times of a file have the same.
type form string

const (
	asNumber    form = "a number"
	asTimeOfDay form = "a time of day"
	asDate      form = "a date without a time zone"
	asZonedDate form = "a date with a time zone"
)

const secondsPerDay = 86400

// A clock reads the times of a file. It counts from near the first of them, so
// that a float64 keeps the nanoseconds of a Unix time.
type clock struct {
	in *input
	// survey visits the times of the whole file until visit returns false. It
	// is nil if the file cannot be scanned for them.
	survey func(visit func(cell []byte) bool)

	form   form
	origin int64
	order  string     // of day, month and year, once a date has needed it
	mark   table.Mark // likewise, the decimal mark

	cell                []byte // the last one, since rows often share their time
	time                float64
	least, most         float64
	leastLine, mostLine int
}

// read returns the time in a cell.
func (c *clock) read(line int, cell []byte) (float64, error) {
	if c.form != "" && bytes.Equal(cell, c.cell) {
		return c.time, nil
	}
	f, whole, rest, err := c.parse(line, cell)
	if err != nil {
		return 0, err
	}
	if c.form == "" {
		c.form, c.origin = f, whole
	}
	t := float64(whole-c.origin) + rest
	switch {
	case f != c.form:
		return 0, c.in.Refuse(line, fmt.Sprintf("the time %s is %s, but the first is %s", quote(cell), f, c.form), "write all times in one way")
	case f == asTimeOfDay && c.cell != nil && c.time-t > secondsPerDay*5/6:
		return 0, c.in.Refuse(line, fmt.Sprintf("the time goes from %s back to %s, as it does at midnight", quote(c.cell), quote(cell)),
			"add the dates, or sort the rows if they are of one day")
	}
	if t < c.least {
		c.least, c.leastLine = t, line
	}
	if t > c.most {
		c.most, c.mostLine = t, line
	}
	c.cell, c.time = append(c.cell[:0], cell...), t
	return t, nil
}

// parse returns a time as the sum of a whole number and the rest.
func (c *clock) parse(line int, cell []byte) (f form, whole int64, rest float64, err error) {
	if whole, rest, ok := longNumber(cell); ok {
		return asNumber, whole, rest, nil
	}
	if s, ok := scanStamp(cell); ok {
		return c.parseStamp(line, cell, s)
	}
	text := string(cell)
	if c.mark == 0 && bytes.ContainsAny(cell, ".,") && table.IsNumber(text) {
		if c.mark = c.findMark(text); c.mark == 0 {
			return "", 0, 0, c.in.Refuse(line, "the time "+quote(cell)+" could have decimals or thousands, and no other time settles it",
				"give "+c.in.Spell("decimal", "point")+" or "+c.in.Spell("decimal", "comma"))
		}
	}
	n, ok := table.Parse(text, cmp.Or(c.mark, table.Point))
	if !ok || n.Percent || !(math.Abs(n.Value) < 1e19) {
		return "", 0, 0, c.in.Refuse(line, quote(cell)+" is not a time", "write a number such as 12.5, or a date such as 2024-12-31 23:59:59 or 2024-12-31T23:59:59+01:00")
	}
	return asNumber, 0, n.Value, nil
}

// longNumber reads the numbers that need no decimal mark to be known: whole
// ones, and those with too many digits before the mark for it to group thousands.
func longNumber(cell []byte) (whole int64, fraction float64, ok bool) {
	n := 0
	for ; n < len(cell) && isDigit(cell[n]); n++ {
		if n == 18 && whole > math.MaxInt64/10-1 || n > 18 {
			return 0, 0, false
		}
		whole = 10*whole + int64(cell[n]-'0')
	}
	if n == 14 && whole > 1970e10 && whole < 2100e10 { // a date, as in 20241231235959
		return 0, 0, false
	}
	if n == len(cell) || n < 4 {
		return whole, 0, n > 0 && n == len(cell)
	}
	s := stampScanner{rest: cell[n:]}
	if !s.skip(".,") {
		return 0, 0, false
	}
	return whole, s.digits().asFraction(), len(s.rest) == 0
}

// findMark returns the decimal mark of the times, or 0 if nothing tells.
func (c *clock) findMark(first string) table.Mark {
	mark := map[string]table.Mark{"point": table.Point, "comma": table.Comma}[strings.ToLower(c.in.Decimal)]
	if mark == 0 {
		mark, _ = table.MarkOf(first)
	}
	if mark == 0 && c.survey != nil {
		c.survey(func(cell []byte) bool {
			mark, _ = table.MarkOf(string(cell))
			return mark == 0
		})
	}
	// Three decimals are common, and the countries that group with points separate with semicolons.
	if mark == 0 && !strings.Contains(first, ",") && !bytes.Contains(head(c.in.Text()), []byte(";")) {
		return table.Point
	}
	return mark
}

func (c *clock) parseStamp(line int, cell []byte, s stamp) (f form, whole int64, rest float64, err error) {
	if !s.hasDate() {
		if c.form == "" && s.parts == 2 && !s.fractured {
			c.in.Warnf("times such as %s were read as hours and minutes; if they are minutes and seconds, put 0: before each", quote(cell))
		}
		return asTimeOfDay, s.seconds(), s.fraction, nil
	}
	if c.order == "" && s.date[0].digits != 4 && s.month == 0 {
		if err := c.findOrder(line, cell, s); err != nil {
			return "", 0, 0, err
		}
	}
	day, ok := s.day(c.order)
	if !ok {
		return "", 0, 0, c.in.Refuse(line, quote(cell)+" is not a date"+orderPhrases[c.order], "correct it")
	}
	if f = asDate; s.zoned {
		f = asZonedDate
	}
	return f, day.Unix() + s.seconds(), s.fraction, nil
}

var orderPhrases = map[string]string{"dmy": " with the day first", "mdy": " with the month first", "ymd": " with the year first"}

// findOrder rules out the orders of day, month and year that some date of the file does not fit.
func (c *clock) findOrder(line int, cell []byte, first stamp) error {
	orders := slices.Clone(DateOrders)
	if first.dotted {
		orders = []string{"dmy"}
	}
	narrow := func(cell []byte) bool {
		s, ok := scanStamp(cell)
		left := slices.DeleteFunc(slices.Clone(orders), func(order string) bool { _, fits := s.day(order); return !fits })
		if ok && len(left) > 0 { // a date that fits none is reported on its own line
			orders = left
		}
		return len(orders) > 1
	}
	if narrow(cell) && c.survey != nil {
		c.survey(narrow)
	}
	var readings []string
	for _, order := range orders {
		if day, ok := first.day(order); ok {
			readings = append(readings, fmt.Sprintf("%s (%s)", day.Format("2 January 2006"), c.in.Spell("dates", order)))
		}
	}
	if len(readings) > 1 {
		return c.in.Refuse(line, "the date "+quote(cell)+" is ambiguous, and no other date settles it", "choose "+strings.Join(readings, " or "))
	}
	c.order = orders[0]
	c.in.Notef("dates were read%s", orderPhrases[c.order])
	return nil
}

// A timeline cuts the times of a clock into steps.
type timeline struct {
	form        form
	origin      int64
	first, step float64
	slack       float64 // the rounding in a time, so that 0.3 is in step 3 of length 0.1
}

func (c *clock) timeline() (timeline, error) {
	t := timeline{form: c.form, origin: c.origin, first: c.least, step: c.in.Step, slack: 0x1p-50 * max(-c.least, c.most)}
	if c.least != math.Trunc(c.least) {
		t.slack += 0x1p-52 // of a fraction that was split off
	}
	if steps := (c.most - c.least) / t.step; steps >= maxSteps-1 {
		return t, c.in.Refuse(0, fmt.Sprintf("the times run from %s (line %d) to %s (line %d), which makes more than the limit of %d steps",
			t.format(c.least), c.leastLine, t.format(c.most), c.mostLine, maxSteps), "check those two, or take longer steps than "+c.in.spellStep(t.step))
	}
	t.slack = min(t.slack, t.step/1024)
	if c.form == asNumber {
		c.checkUnit()
	}
	if c.most > c.least && t.stepOf(c.most) == 0 {
		c.in.Warnf("all times, from %s to %s, fall in one step; take shorter steps than %s to see the network change",
			t.format(c.least), t.format(c.most), c.in.spellStep(t.step))
	}
	return t, nil
}

// checkUnit warns of numbers that look like times whose unit is not the second.
func (c *clock) checkUnit() {
	start, span := float64(c.origin)+c.least, c.most-c.least
	// A spreadsheet counts days from 1900. These are 2000 to 2050, and a step meant as seconds makes few of them.
	if start > 36526 && start+span < 54789 && span < 100*c.in.Step && c.in.Step > 1 {
		c.in.Warnf("the times may be dates as a spreadsheet counts them, and then the step is in days; if so, format them as dates")
	}
	for k, unit := range []string{"milliseconds", "microseconds", "nanoseconds"} {
		if perSecond := math.Pow10(3 * (k + 1)); start > 3e8*perSecond && start < 4.1e9*perSecond {
			c.in.Warnf("the times look like Unix %s, and the step is in their unit; one second is %s", unit, c.in.spellStep(perSecond))
		}
	}
	if _, err := time.Parse("20060102", strconv.FormatFloat(start, 'f', -1, 64)); err == nil && start > 1970e4 && start < 2100e4 {
		c.in.Warnf("times such as %.0f were read as numbers; if they are dates, write them like 2024-12-31", start)
	}
}

func (t timeline) stepOf(time float64) int32 { return int32((time - t.first + t.slack) / t.step) }

func (t timeline) startOf(step int32) float64 { return t.first + float64(float64(step)*t.step) }

// format writes a time of the clock in the form of the file.
func (t timeline) format(at float64) string {
	if t.form == asNumber {
		if at == math.Trunc(at) && math.Abs(at) < 1<<53 {
			return strconv.FormatInt(t.origin+int64(at), 10)
		}
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(t.origin)+at, 'g', 15, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	layout := map[form]string{asTimeOfDay: "15:04:05.999999", asDate: "2006-01-02 15:04:05.999999", asZonedDate: "2006-01-02 15:04:05.999999Z"}[t.form]
	seconds, fraction := math.Modf(at)
	return time.Unix(t.origin+int64(seconds), 1000*int64(math.Round(1e6*fraction))).UTC().Format(layout)
}

// Time returns when a step begins, as a number or a date like those of the
// file. A date with a time zone is given in UTC.
func (r *Recording) Time(step int) string { return r.timeline.format(r.timeline.startOf(int32(step))) }

// InSeconds reports whether the file has dates or times of day, so that Step is
// known to be in seconds.
func (r *Recording) InSeconds() bool { return r.timeline.form != asNumber }

// quote shows the start of a cell in a message.
func quote(cell []byte) string { return fmt.Sprintf("%.40q", cell) }

// head returns the part of a file that its format is recognised by.
func head(text []byte) []byte { return text[:min(len(text), 1<<16)] }
