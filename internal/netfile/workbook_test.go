package netfile

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func TestWorkbooks(t *testing.T) {
	const links = "Links of the lab\n\nfrom,to,pdr\na,b,0.5\nb,c,0.25"
	several := workbook("Read me", links, "from,to\n1,2")
	damaged := []byte(workbook(links))
	damaged[strings.Index(string(damaged), "xl/worksheets/sheet1.xml")+100]++
	checkReadings(t, []reading{
		{"one sheet with content", "", workbook("", links), abc, `sheet "Sheet2" of an xlsx workbook`},
		{"one sheet with a network", "", workbook("Read me", links), abc, "warning: the workbook has several sheets"},
		{"by name", "--sheet sheet2", several, abc, ""},
		{"by number", "--sheet 3", several, "1-2", ""},
		{"quotes and three decimals", "", workbook("from,to,weight\n\"a,b,1.234\nb,c,500"), `"a-b=1.234 b-c=500`, ""},
		{"no workbook", "--sheet 1", "a b\n", "a-b", "no effect"},
	})
	checkRefusals(t, []refusal{
		{"several sheets", "", several, 0, "give --sheet Sheet2 or --sheet Sheet3"},
		{"no such sheet", "--sheet 4", several, 0, `choose from "Sheet1"`},
		{"the row of a fault", "", workbook(links + "\nc,d,-1"), 6, "negative"},
		{"damaged", "", string(damaged), 0, "cannot read the xlsx"},
		{"empty", "", workbook(""), 0, "empty"},
	})
}

func TestWorkbooksGiveStoredNumbersAndDates(t *testing.T) {
	f := excelize.NewFile()
	rounded, err := f.NewStyle(&excelize.Style{NumFmt: 9}) // 0%
	if err != nil || f.SetSheetRow("Sheet1", "A1", &[]any{time.Date(2024, 3, 1, 12, 30, 5, 0, time.UTC), 0.12345}) != nil || f.SetCellStyle("Sheet1", "B1", "B1", rounded) != nil {
		t.Fatal("cannot write the workbook")
	}
	data, _ := f.WriteToBuffer()
	if s, err := Open(data, "f", Options{}); err != nil || string(s.Text()) != "2024-03-01 12:30:05\t0.12345\n" {
		t.Errorf("got %q, %v", s.Text(), err)
	}
}

func TestWorkbookLimit(t *testing.T) {
	book := workbook(strings.Repeat(strings.Repeat("x", 30_000)+",1\n", 40)) // one shared string, used 40 times
	for _, limit := range []int{20_000, 1 << 20} {
		in := &input{limits: limits{bytes: limit, nodes: 10, rows: 10}}
		if _, err := in.read(strings.NewReader(book)); err == nil || !strings.Contains(err.Error(), "the content of the xlsx workbook is larger") {
			t.Errorf("the limit %d gives %v", limit, err)
		}
	}
}
