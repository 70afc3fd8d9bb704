package trace

import (
	"bytes"
	"strings"
	"time"
)

// A stamp is a date, a time of day or both, before the order of day, month and
// year is settled.
type stamp struct {
	date      [3]field // as written, a month's name aside
	fields    int
	month     int  // if written as a name
	dotted    bool // 31.12.2024, which no country writes with the month first
	clock     [3]int
	parts     int // of the clock
	fraction  float64
	fractured bool
	zone      int // seconds east of UTC
	zoned     bool
}

type field struct{ value, digits int }

// months has the first three letters of the names in English, and those that
// differ in the larger languages of Western Europe.
var months = map[string]int{
	"jan": 1, "feb": 2, "mar": 3, "apr": 4, "may": 5, "jun": 6, "jul": 7, "aug": 8, "sep": 9, "oct": 10, "nov": 11, "dec": 12,
	"ene": 1, "gen": 1, "mrz": 3, "abr": 4, "avr": 4, "mai": 5, "mag": 5, "giu": 6, "lug": 7, "ago": 8, "okt": 10, "ott": 10, "dez": 12, "dic": 12,
}

// A stampScanner holds the part of a cell that has not been read.
type stampScanner struct {
	stamp
	rest []byte
}

// scanStamp reads such forms as 2024-12-31T23:59:59.5+01:00, 31/12/2024 23:59,
// Dec 31, 2024 11:59 PM, Tue Dec 31 23:59:59 UTC 2024 and 23:59:59.
func scanStamp(cell []byte) (stamp, bool) {
	s := stampScanner{rest: cell}
	for len(s.rest) > 0 {
		var ok bool
		switch c := s.rest[0]; {
		case isDigit(c):
			ok = s.number()
		case isLetter(c):
			ok = s.word()
		case (c == '+' || c == '-') && s.parts > 0:
			ok = s.offset()
		default:
			s.dotted = s.dotted || c == '.' && s.fields == 1
			ok, s.rest = strings.IndexByte(" -/.,:_[]", c) >= 0, s.rest[1:]
		}
		if !ok {
			return stamp{}, false
		}
	}
	if s.fields == 3 && s.date[1].digits > 2 { // a number such as 1,234,567
		return stamp{}, false
	}
	return s.stamp, s.hasDate() || s.parts > 0 && s.fields == 0 && s.month == 0
}

func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func (s *stamp) hasDate() bool { return s.fields == 3 && s.month == 0 || s.fields == 2 && s.month > 0 }

func (s *stampScanner) digits() (f field) {
	for ; len(s.rest) > 0 && isDigit(s.rest[0]) && f.digits < 15; s.rest = s.rest[1:] {
		f = field{10*f.value + int(s.rest[0]-'0'), f.digits + 1}
	}
	return f
}

// skip moves past one of the marks, if a digit follows it.
func (s *stampScanner) skip(marks string) bool {
	if len(s.rest) < 2 || strings.IndexByte(marks, s.rest[0]) < 0 || !isDigit(s.rest[1]) {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *stampScanner) number() bool {
	f := s.digits()
	switch {
	case f.digits <= 3 && s.parts == 0 && (s.fields == 0 || s.hasDate() || s.month > 0) && s.skip(":"):
		s.clock[0] = f.value
		for s.parts = 1; s.parts == 1 || s.parts == 2 && s.skip(":"); s.parts++ {
			part := s.digits()
			if s.clock[s.parts] = part.value; part.digits > 2 || part.value > 60 {
				return false
			}
		}
	case s.fields == 0 && (f.digits == 14 || f.digits == 8 && len(s.rest) > 0): // 20241231235959 or 20241231T…
		if f.digits == 14 {
			s.packedClock(f.value % 1e6)
			f.value /= 1e6
		}
		s.date, s.fields = [3]field{{f.value / 1e4, 4}, {f.value / 100 % 100, 2}, {f.value % 100, 2}}, 3
	case s.hasDate() && s.parts == 0 && f.digits == 6:
		s.packedClock(f.value)
	case s.hasDate() || s.fields == 3 || f.digits > 4:
		return false
	default:
		s.date[s.fields] = f
		s.fields++
		return true
	}
	if s.parts > 0 && s.skip(".,") {
		f := s.digits()
		s.fraction, s.fractured = f.asFraction(), true
	}
	return s.clock[1] < 60 && s.clock[2] <= 60
}

func (s *stamp) packedClock(hhmmss int) {
	s.clock, s.parts = [3]int{hhmmss / 1e4, hhmmss / 100 % 100, hhmmss % 100}, 3
}

func (f field) asFraction() float64 {
	scale := 1.0
	for range f.digits {
		scale *= 10
	}
	return float64(f.value) / scale
}

func (s *stampScanner) word() bool {
	var letters [9]byte
	word := letters[:0]
	for ; len(s.rest) > 0 && isLetter(s.rest[0]); s.rest = s.rest[1:] {
		if len(word) == len(letters) {
			return false
		}
		word = append(word, s.rest[0]|0x20)
	}
	switch string(word) {
	case "t", "at", "st", "nd", "rd", "th":
		return s.fields > 0
	case "z", "utc", "gmt":
		s.zoned = true
		return s.parts > 0
	case "am", "pm":
		hour := s.clock[0]
		if s.clock[0] %= 12; word[0] == 'p' {
			s.clock[0] += 12
		}
		return s.parts > 0 && hour <= 12
	}
	if len(word) < 3 {
		return false
	}
	switch stem := word[:3]; string(stem) {
	case "mon", "tue", "wed", "thu", "fri", "sat", "sun":
		return true
	default:
		named := s.month > 0
		s.month = months[string(stem)]
		return s.month > 0 && !named
	}
}

// offset reads +01:00, -0500 or +02.
func (s *stampScanner) offset() bool {
	west := s.rest[0] == '-'
	s.rest = s.rest[1:]
	f := s.digits()
	hours, minutes := f.value, 0
	if f.digits == 4 {
		hours, minutes = f.value/100, f.value%100
	} else if s.skip(":") {
		minutes = s.digits().value
	}
	if s.zone, s.zoned = 3600*hours+60*minutes, true; west {
		s.zone = -s.zone
	}
	return f.digits > 0 && hours <= 14 && minutes < 60 && len(bytes.TrimLeft(s.rest, " ]0123456789")) == 0
}

// day returns the date in one of the [DateOrders], or false if there is no such day.
func (s *stamp) day(order string) (time.Time, bool) {
	var year, month, day field
	switch a, b, c := s.date[0], s.date[1], s.date[2]; {
	case s.month > 0 && a.digits == 4:
		year, month, day = a, field{s.month, 2}, b
	case s.month > 0 && (order != "ymd" || b.digits == 4):
		day, month, year = a, field{s.month, 2}, b
	case s.month > 0:
		year, month, day = a, field{s.month, 2}, b
	case a.digits == 4, order == "ymd":
		year, month, day = a, b, c
	case order == "dmy":
		day, month, year = a, b, c
	default:
		month, day, year = a, b, c
	}
	if year.digits == 2 { // POSIX takes 69 to 99 for the last century
		year = field{1969 + (year.value+31)%100, 4}
	}
	t := time.Date(year.value, time.Month(month.value), day.value, 0, 0, 0, 0, time.UTC)
	return t, year.digits == 4 && day.digits <= 2 && t.Day() == day.value && int(t.Month()) == month.value && s.clock[0] <= 24
}

// seconds returns the whole seconds of the time of day, in UTC if there is a
// zone. Without a date, 59:59.5 is minutes and seconds, as a stopwatch shows.
func (s *stamp) seconds() int64 {
	if s.parts == 2 && s.fractured && !s.hasDate() {
		return int64(60*s.clock[0] + s.clock[1])
	}
	return int64(3600*s.clock[0] + 60*s.clock[1] + s.clock[2] - s.zone)
}
