package netfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A worksheet is a sheet of an xlsx workbook as tab-separated text, with a line
// for each row. From there on it is read as any other table.
type worksheet struct {
	name   string
	text   []byte
	hidden bool
}

func isWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) && bytes.Contains(data, []byte("xl/workbook.xml"))
}

func (in *input) loadWorkbook(data []byte) (err error) {
	const what = "the xlsx workbook"
	if err := in.checkArchive(data, what); err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indices in a workbook
			err = unreadable(what, fmt.Errorf("%v", cause))
		}
	}()
	room := in.limits.bytes
	f, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: int64(room), UnzipXMLSizeLimit: int64(room)})
	if err != nil {
		return unreadable(what, err)
	}
	defer func() { _ = f.Close() }() // nothing was written
	in.book = []worksheet{}
	for _, name := range f.GetSheetList() {
		text, err := sheetText(f, name, room)
		if err != nil {
			return unreadable("the sheet "+quote(name), err)
		}
		if room -= len(text); room < 0 {
			return in.tooLarge("the content of " + what)
		}
		visible, _ := f.GetSheetVisible(name) // the name is the workbook's own
		in.book = append(in.book, worksheet{name, text, !visible})
	}
	return nil
}

// checkArchive tests the sizes and the checksums in little memory. Excelize
// would read a damaged sheet as a shorter one.
func (in *input) checkArchive(data []byte, what string) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return unreadable(what, err)
	}
	room := uint64(in.limits.bytes)
	for _, member := range archive.File {
		if member.UncompressedSize64 > room {
			return in.tooLarge("the content of " + what)
		}
		room -= member.UncompressedSize64
		r, err := member.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		}
		if err != nil {
			return unreadable(what, err)
		}
	}
	return nil
}

var (
	shownAsDate = regexp.MustCompile(`\d:\d\d|\d[-/.]\d+[-/.]\d|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec`)
	oneLine     = strings.NewReplacer("\r", " ", "\n", " ", "\t", " ", `"`, `""`)
)

// sheetText writes the stored values, not the rounded ones that a cell shows.
// It stops once the text is longer than room.
func sheetText(f *excelize.File, name string, room int) (text []byte, err error) {
	stored, err := f.Rows(name)
	if err != nil {
		return nil, err
	}
	shown, err := f.Rows(name)
	if err != nil {
		return nil, err
	}
	properties, err := f.GetWorkbookProps()
	from1904, hasDates := properties.Date1904 != nil && *properties.Date1904, false
	for row := 0; err == nil && len(text) <= room && stored.Next(); row++ {
		var cells, looks []string
		// A date is stored as a number, and only its format tells.
		if cells, err = stored.Columns(excelize.Options{RawCellValue: true}); err == nil && (hasDates || row < sampleRows) && shown.Next() {
			looks, err = shown.Columns()
		}
		for c, cell := range cells {
			if c < len(looks) && looks[c] != cell && shownAsDate.MatchString(looks[c]) {
				cell, hasDates = dateText(cell, from1904), true
			}
			if cell = oneLine.Replace(cell); strings.Contains(cell, `"`) {
				cell = `"` + cell + `"`
			}
			if text = append(append(text, cell...), '\t'); len(text) > room {
				break
			}
		}
		text = append(bytes.TrimSuffix(text, []byte("\t")), '\n')
	}
	return text, cmp.Or(err, stored.Close(), shown.Close())
}

func dateText(serial string, from1904 bool) string {
	days, err := strconv.ParseFloat(serial, 64)
	if err != nil {
		return serial
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return epoch.Add(time.Duration(days * 24 * float64(time.Hour))).Round(time.Millisecond).Format("2006-01-02 15:04:05.999")
}

// chooseSheet sets in.text to the user's sheet, or to the only one with content.
func (in *input) chooseSheet() error {
	if in.book == nil {
		if in.Sheet != "" {
			in.notef("%s has no effect, because the file is no workbook", in.spell("sheet", in.Sheet))
		}
		return nil
	}
	var names, filled []string
	var offers []offer
	for _, w := range in.book {
		if names = append(names, w.name); !w.hidden && len(bytes.TrimSpace(w.text)) > 0 {
			filled, offers = append(filled, w.name), append(offers, with("sheet", w.name, ""))
		}
	}
	k := findName(names, in.Sheet)
	number, _ := strconv.Atoi(in.Sheet)
	switch {
	case in.Sheet == "" && len(filled) == 0:
		return refuse(0, "the workbook is empty", "check that the export is complete")
	case in.Sheet == "" && len(filled) > 1:
		return in.ask(0, "the workbook has several sheets: "+quoteAll(filled), "", offers...)
	case in.Sheet == "":
		k = slices.Index(names, filled[0])
	case k < 0 && (number < 1 || number > len(names)):
		return refuse(0, "the workbook has no sheet "+quote(in.Sheet), "choose from "+quoteAll(names)+", or by number from 1")
	case k < 0:
		k = number - 1
	}
	in.text, in.packing = in.book[k].text, append(in.packing, "sheet "+quote(names[k])+" of an xlsx workbook")
	return nil
}

// takeOnlySheet answers a refusal that offers nothing but one sheet.
func (in *input) takeOnlySheet(err error) bool {
	e, ok := errors.AsType[*Error](err)
	if !ok || len(e.offers) != 1 || len(e.offers[0].choices) != 1 || e.offers[0].choices[0].setting != "sheet" {
		return false
	}
	in.Sheet = e.offers[0].choices[0].value
	in.warnf("%s; only one reads as a network, and %s takes it without this warning", e.Cause, in.spell("sheet", in.Sheet))
	return true
}
