package netfile

import (
	"bytes"
	"fmt"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// Beside its ends and its value, a row may say in words which way its link
// goes, and whether it works.

// findSenses returns Gephi's column that says Directed or Undirected, or -1.
func (s *sheet) findSenses(l layout) int {
	for _, c := range s.used() {
		if !l.uses(c) && s.name(c) != "" && s.all(c, func(cell string) bool { return senseOf([]byte(cell)) != unstated }) {
			return c
		}
	}
	return -1
}

func senseOf(cell []byte) sense {
	switch {
	case bytes.EqualFold(cell, []byte("directed")):
		return oneWay
	case bytes.EqualFold(cell, []byte("undirected")), bytes.EqualFold(cell, []byte("mutual")):
		return bothWays
	}
	return unstated
}

var (
	stateWords = words(`status state linkstatus linkstate operstatus connected isconnected linked link active isactive
		alive online up isup enabled reachable exists zustand aktiv verbunden état estado stato`)
	downWords = words(`false no down off offline inactive disabled disconnected dead failed broken falsch nein faux non falso`)
)

// checkStates refuses links that are marked as down. They would count as
// working, and only the user knows whether they should.
func (s *sheet) checkStates(l layout) (err error) {
	if s.in.Columns != "" {
		return nil
	}
	for _, c := range s.columnsWhere(func(c int) bool { return !l.uses(c) && stateWords[fold(s.name(c))] }) {
		s.scan(func(sc *table.Scanner) bool {
			if state := string(sc.Field(c)); downWords[fold(state)] {
				err = s.in.ask(sc.Line, fmt.Sprintf("%s is %s, but the row would count as a link", s.title(c), quote(state)),
					"remove the rows of such links", s.choose(roleSource, l[roleSource], "to keep them"))
			}
			return err == nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
