package netfile

import "strings"

// GraphML and NetJSON list their nodes, and their links may only join those.

func declareListed(n *nodes, line int, id string) error {
	if strings.TrimSpace(id) == "" {
		return refuse(line, "the node has no id", "give each node one")
	}
	if _, isNew := n.declare(id); !isNew {
		return refuse(line, "a second node has the id "+quote(id), "give each node its own")
	}
	return nil
}

// addListed adds a link to p. Without a scale, it counts as 1.
func addListed(p *parsed, s *scale, line int, ends [2]string, value string, direction sense) error {
	var numbers [2]int32
	for k, id := range ends {
		if strings.TrimSpace(id) == "" {
			return refuse(line, "the link lacks its source or its target", "give it both")
		}
		var isNew bool
		if numbers[k], isNew = p.nodes.declare(id); isNew {
			return refuse(line, "the link ends at "+quote(id)+", which is not among the nodes", "add that node, or correct the link")
		}
	}
	weight := 1.0
	if s != nil {
		w, ok, err := s.convert(line, value)
		if !ok {
			return err
		}
		weight = w
	}
	return p.links.add(line, numbers[0], numbers[1], weight, direction)
}
