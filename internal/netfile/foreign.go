package netfile

import (
	"bytes"
	"regexp"
)

// A foreign format is one that we recognise only to refuse it by name.
type foreign struct {
	matches func(head []byte) bool
	name    string
	remedy  string
}

const (
	exportEdges = "export the network as an edge list (source,target,weight) or as GraphML"
	saveCSV     = "save the sheet as CSV"
	unpack      = "unpack it and give the network file inside"
)

// foreignFiles are recognised by their bytes.
var foreignFiles = []foreign{
	{zipWith("opendocument.spreadsheet"), "an OpenDocument spreadsheet (ods)", saveCSV},
	{zipWith("[Content_Types].xml"), "an Office document, but no xlsx workbook", saveCSV},
	{magic(0, "PK\x03\x04"), "a zip archive", unpack},
	{magic(0, "\xd0\xcf\x11\xe0"), "an Excel 97 workbook (xls) or another old Office file", saveCSV},
	{magic(257, "ustar\x00"), "a tar archive", unpack},
	{magic(257, "ustar  \x00"), "a tar archive", unpack},
	{magic(0, "\x1f\x8b"), "compressed more than twice", unpack},
	{magic(0, "\xfd7zXZ"), "compressed with xz", unpack},
	{magic(0, "\x28\xb5\x2f\xfd"), "compressed with Zstandard", unpack},
	{magic(0, "7z\xbc\xaf"), "a 7-Zip archive", unpack},
	{magic(0, "Rar!\x1a"), "a RAR archive", unpack},
	{magic(0, "%PDF-"), "a PDF document", exportEdges},
	{magic(0, "\x89PNG"), "a PNG image", exportEdges},
	{magic(0, "\xff\xd8\xff"), "a JPEG image", exportEdges},
	{magic(0, "\x93NUMPY"), "a NumPy array (npy)", "write it as text with numpy.savetxt"},
	{magic(0, "MATLAB 5.0 MAT"), "a MATLAB file (mat)", "write it as text with writematrix"},
	{magic(0, "MATLAB 7.3 MAT"), "a MATLAB file (mat)", "write it as text with writematrix"},
	{magic(0, "\x89HDF"), "an HDF5 file", exportEdges},
	{magic(0, "PAR1\x15"), "a Parquet table", "save the table as CSV"},
	{magic(0, "SQLite format 3"), "an SQLite database", "save the table as CSV"},
}

// foreignTexts would otherwise be taken for tables.
var foreignTexts = []foreign{
	{pattern(`\Aversion https://git-lfs`), "a Git LFS pointer", "fetch the real file with git lfs pull"},
	{pattern(`\A\{\\rtf`), "rich text (RTF)", "save it as plain text"},
	{pattern(`(?i)\A\s*<(!doctype html|html)`), "a web page (HTML)", "download the raw file instead"},
	{pattern(`\A#.*\n# GMT `), "an adjacency list", "write it with networkx.write_edgelist instead"},
	{pattern(`\A(\([^()\n]*,[^()\n]*\),?\n){2}|\A(\([^()]*,[^()]*\),? *){3}|\A\[\(`), "a list of Python tuples", "write one link on each line, without brackets"},
	{pattern(`\A\s*\[\[ *[-\d.]+ +[-\d]`), "an array as NumPy prints it", "write it without brackets, with numpy.savetxt"},
	{pattern(`\ALEDA\.GRAPH`), "in LEDA's format", exportEdges},
	{pattern(`\A>>(graph|sparse)6<<`), "graph6 or sparse6", exportEdges},
	{pattern(`(?m)^p (edge|edges|col|sp|max|min|tw) +\d+ +\d+`), "in the DIMACS format", exportEdges},
	{pattern(`(?i)\A\s*dl[\s,]+n[rm]?\s*=`), "in UCINET's DL format", exportEdges},
	{pattern(`(?i)\A\s*nodedef>`), "GDF", exportEdges},
	{pattern(`\A\s*\(tlp `), "in Tulip's format", exportEdges},
	{pattern(`\A(\d+ +[^\d\s].*\n)+#\n\d+ \d`), "in the Trivial Graph Format", exportEdges},
	{pattern(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`), "in TSPLIB's format", "keep only the rows of its table"},
}

// recording matches the events of the ONE simulator, and the moves of ns-2.
var recording = regexp.MustCompile(`(?m)^([\d.]+\s+CONN\s+\S+\s+\S+\s+(up|down)\b|\$node_\(\d+\) set [XY]_ )`)

func (in *input) refuseForeignText() error {
	if recording.Match(head(in.text)) {
		return refuse(0, "the file is a recording of events over time, not one network", in.overTime())
	}
	return refuseForeign(foreignTexts, in.text)
}

func refuseForeign(known []foreign, data []byte) error {
	for _, f := range known {
		if f.matches(head(data)) {
			return refuse(0, "the file is "+f.name+", which is not supported", f.remedy)
		}
	}
	return nil
}

func magic(offset int, mark string) func([]byte) bool {
	return func(head []byte) bool { return len(head) > offset && bytes.HasPrefix(head[offset:], []byte(mark)) }
}

func zipWith(member string) func([]byte) bool {
	return func(head []byte) bool { return magic(0, "PK\x03\x04")(head) && bytes.Contains(head, []byte(member)) }
}

func pattern(expr string) func([]byte) bool { return regexp.MustCompile(expr).Match }
