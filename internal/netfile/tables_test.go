package netfile

import (
	"math"
	"strings"
	"testing"
)

var matrixReadings = []reading{
	{"plain", "", "0 0.5 0\n0.5 0 0.25\n0 0.25 0\n", numbered, "3×3 adjacency matrix"},
	{"triangle", "", "0 1 1\n1 0 1\n1 1 0\n", "1-2 1-3 2-3", ""},
	{"two nodes", "", "0,0.5\n0.5,0\n", "1-2=0.5", ""},
	{"five nodes", "", "1 1 0 0 0\n1 1 0 0 0\n0 0 1 0 0\n0 0 0 1 2\n0 0 0 2 1\n", "1-2 4-5=2 3", "5 self-loops"},
	{"Gephi", "", ";a;b;c\na;0;0.5;0\nb;0.5;0;0.25\nc;0;0.25;0\n", abc, "with labels"},
	{"corner and title", "", "Trade\nland,a,b,c\na,0,.5,0\nb,.5,0,.25\nc,0,.25,0\n", abc, ""},
	{"no corner", "", "a b c\na 0 .5 0\nb .5 0 .25\nc 0 .25 0\n", abc, ""},
	{"rows in another order", "", ",a,b,c\nc,0,.25,0\na,0,.5,0\nb,.5,0,.25\n", abc, ""},
	{"column labels", "", "a,b,c\n0,.5,0\n.5,0,.25\n0,.25,0\n", abc, ""},
	{"row labels", "", "a,0,.5,0\nb,.5,0,.25\nc,0,.25,0\n", abc, ""},
	{"pandas", "", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2", ""},
	{"pandas without an index", "", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2", ""},
	{"R", "", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "1-2 2-3", ""},
	{"nodes called x and y", "", ",x,y,z\nx,0,1,0\ny,1,0,1\nz,0,1,0\n", "x-y y-z", ""},
	{"empty cells", "", ",a,b,c\na,,.5,\nb,.5,,.25\nc,,.25,\n", abc, ""},
	{"empty triangle", "", ",a,b,c\na,-,.5,0\nb,,-,.25\nc,,,-\n", abc, "one triangle"},
	{"triangle of zeros", "", "0 1 0\n0 0 .5\n0 0 0\n", numbered, "warning: the file seems to be directed"},
	{"Laplacian", "", "1 -1 0\n-1 2 -1\n0 -1 1\n", "1-2 2-3", "3×3 Laplacian"},
	{"negated Laplacian", "", "-.5 .5 0\n.5 -.75 .25\n0 .25 -.25\n", numbered, "Laplacian"},
	{"similarities", "", "1 .5 0\n.5 1 .25\n0 .25 1\n", numbered, "3 self-loops"},
	{"numbers for labels", "", "0 1 2 3 4 5\n1 0 2 0 0 0\n2 2 0 0 0 0\n3 0 0 0 0 0\n4 0 0 0 0 0\n5 0 0 0 0 0\n", "1-2=2 3 4 5", "warning: the numbers in the first row"},
	{"totals", "", ",a,b,c,Total\na,0,.5,0,.5\nb,.5,0,.25,.75\nc,0,.25,0,.25\nTotal,.5,.75,.25,1.5\n", abc, `ignored "Total"`},
	{"remarks", "", ",a,b,c,note\na,0,.5,0,ok\nb,.5,0,.25\nc,0,.25,0,ok\n", abc, `ignored "note"`},
	{"distances", "--values cost", "0 2 0\n2 0 4\n0 4 0\n", numbered, ""},
	{"by flag", "--format matrix", "1 2 3\n2 3 1\n3 1 2\n", "1-2=2 1-3=3 2-3", ""},
}

var matrixRefusals = []refusal{
	{"matrix or links", "", "1 2 3\n2 3 1\n3 1 2\n", 1, "--format matrix or --format edges"},
	{"grounded Laplacian", "", "2 -1 0 0 0\n-1 2 -1 0 0\n0 -1 2 -1 0\n0 0 -1 2 -1\n0 0 0 -1 1\n", 0, "--values laplacian"},
	{"correlations", "", ",a,b,c\na,1,.5,-.2\nb,.5,1,0\nc,-.2,0,1\n", 2, "negative"},
	{"not square", "", "0 1 0 0 1 1\n1 0 1 0 0 1\n0 1 0 1 0 0\n", 1, "as many rows as columns"},
	{"cut short", "", ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\n", 0, "4 columns but 3 rows"},
	{"unknown label", "", ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\ne,0,0,1,0\n", 5, `label "e"`},
	{"label twice", "", ",a,b,a\na,0,1,0\nb,1,0,1\na,0,1,0\n", 1, "used twice"},
	{"short row", "", "a b c\na 0 1 1\nb 1 1\nc 1 1 0\n", 3, "2 of 3 entries"},
	{"word", "", ",a,b,c\na,0,1,x\nb,1,0,1\nc,0,1,0\n", 2, "not a number"},
}

func TestMatrices(t *testing.T)       { checkReadings(t, matrixReadings) }
func TestMatrixRefusals(t *testing.T) { checkRefusals(t, matrixRefusals) }

var positionReadings = []reading{
	{"node x y", "", "7 1.5 2\n8 3 4\n", "7@1.5,2,0 8@3,4,0", "2 dimensions"},
	{"x y", "", "1.5 2\n3 -4\n5 6\n", "1@1.5,2,0 2@3,-4,0 3@5,6,0", ""},
	{"x y z", "", "1.5 2 1\n3 4 1\n", "1@1.5,2,1 2@3,4,1", "3 dimensions"},
	{"unit cube", "", ".1 .2 .3\n.4 .5 .6\n.7 .8 .9\n", "1@0.1,0.2,0.3 2@0.4,0.5,0.6 3@0.7,0.8,0.9", ""},
	{"name x y z", "", "a 1.5 2 1\nb 3 4 1\n", "a@1.5,2,1 b@3,4,1", ""},
	{"whole numbers, expected", "positions", "1 0 0\n2 10 0\n3 0 10\n", "1@0,0,0 2@10,0,0 3@0,10,0", ""},
	{"header", "", "Y,room,X,mac\n2,r,1,a\n4,r,3,b\n", "a@1,2,0 b@3,4,0", `ignored "room"`},
	{"header of three", "", "x,y,z\n0,1,1\n1,0,1\n1,1,0\n", "1@0,1,1 2@1,0,1 3@1,1,0", ""},
	{"header in a comment", "", "# y x\n2 1\n4 3\n", "1@1,2,0 2@3,4,0", ""},
	{"units", "", "id;pos_x [cm];pos_y (km)\na;150;0,5\nb;0;1\n", "a@1.5,500,0 b@0,1000,0", "converted to metres"},
	{"totals", "", "id,x,y\na,1,2\nb,3,4\nAverage,2,3\n", "a@1,2,0 b@3,4,0", "totals"},
	{"by role", "--columns node=3,x=1,y=2", "1 2 7\n3 4 8\n", "7@1,2,0 8@3,4,0", ""},
	{"without z", "positions --columns x,y", "id,x,y,z\na,1,2,9\nb,3,4,9\n", "a@1,2,0 b@3,4,0", `ignored "z"`},
	{"grid by flag", "--format positions", "0 0 0\n0 0 1\n", "1@0,0,0 2@0,0,1", ""},
}

var positionRefusals = []refusal{
	{"positions or links", "", "1 0 0\n2 10 0\n3 0 10\n4 10 10\n", 1, "--format positions or --format edges"},
	{"links given as positions", "positions", "1 2 0.5\n1 3 0.5\n", 1, "links or positions"},
	{"pairs given as positions", "positions", "1 2\n2 3\n1 3\n", 1, "--format positions"},
	{"names or a coordinate", "positions", "0 0 0\n10 0 0\n20 0 0\n", 1, "--columns node=1,x=2,y=3"},
	{"positions for links", "links config", "id,x,y\na,1,2\n", 0, "network.positions"},
	{"twice", "", "id,x,y\na,1,2\na,3,4\n", 3, "second position"},
	{"missing", "", "id,x,y\na,1,2\nb,,4\n", 3, "not a coordinate"},
	{"infinite", "", "id,x,y\na,1,2\nb,inf,4\n", 3, "not a coordinate"},
	{"one axis", "", "id,x\na,1\nb,2\n", 1, "only one of the two"},
	{"degrees in disguise", "", "a 45.1801 5.7201\nb 45.1803 5.7207\n", 1, "look like degrees"},
	{"off the Earth", "", "lat,lon\n95,0\n", 2, "not a place on Earth"},
	{"a continent", "", "lat,lon\n52,4\n41,12\n", 0, "too far"},
}

func TestPositions(t *testing.T)        { checkReadings(t, positionReadings) }
func TestPositionRefusals(t *testing.T) { checkRefusals(t, positionRefusals) }

// The lengths of a degree are the tabulated ones for WGS 84, to the metre.
func TestDegreesBecomeMetres(t *testing.T) {
	for _, c := range []struct {
		rows        string
		east, north float64 // per degree
	}{
		{"a,-0.005,179.995\nb,0.005,-179.995", 111320, 110574},
		{"a,44.995,5.72\nb,45.005,5.73", 78847, 111132},
		{"a,-60.005,-70.01\nb,-59.995,-70", 55800, 111412},
	} {
		n, err := Read(strings.NewReader("name,Latitude,Longitude\n"+c.rows), "f", Options{})
		if err != nil {
			t.Fatal(err)
		}
		a, b := n.Positions[0], n.Positions[1]
		if east, north := 100*(b.X-a.X), 100*(b.Y-a.Y); math.Abs(east-c.east) > 1 || math.Abs(north-c.north) > 1 {
			t.Errorf("%q: a degree is %v m east and %v m north, want %v and %v", c.rows, east, north, c.east, c.north)
		}
	}
}

func TestCornerSaysWhatTheEntriesAre(t *testing.T) {
	const rows = ",a,b,c\na,0,2,0\nb,2,0,4\nc,0,4,0\n"
	checkReadings(t, []reading{
		{"ETX", "", "ETX" + rows, abc, "inverse"},
		{"distance, by flag", "--values cost", "Distance (m)" + rows, abc, "inverse"},
		{"a title is no caption", "", "Long distance links\nnode" + rows, "a-b=2 b-c=4", ""},
	})
	checkRefusals(t, []refusal{
		{"distance", "", "Distance (m)" + rows, 0, "--values cost"},
		{"pivot table", "", "Average of loss,Column Labels\nRow Labels" + rows, 0, "is a loss"},
	})
}

func TestImperialUnits(t *testing.T) {
	checkReadings(t, []reading{{"miles and inches", "", "name,X (mi),Y (in)\na,1,100\nb,2,0\n", "a@1609.344,2.54,0 b@3218.688,0,0", "converted"}})
}
