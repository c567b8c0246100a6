package cvrp

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// lengthComment is how LKH states the cost of a tour.
var lengthComment = regexp.MustCompile(`^Length = (\d+)$`)

// parseTour reads a cycle of the file's own node ids, which may start anywhere. Each visit to the
// depot begins a route.
func (in *Instance) parseTour(s source, text string) (*Solution, error) {
	entries, err := s.entries(text)
	if err != nil {
		return nil, err
	}
	var section entry
	solution, dimension := &Solution{}, 0
	for _, e := range entries {
		switch length := lengthComment.FindStringSubmatch(strings.TrimSpace(e.body)); {
		case e.key == "TOUR_SECTION" && section.key != "":
			return nil, s.errorf(e.line, "the file has more than one tour")
		case e.key == "TOUR_SECTION":
			section = e
		case e.key == "DIMENSION":
			dimension, _ = strconv.Atoi(e.label())
		case e.key == "COMMENT" && length != nil:
			if err := solution.readCost(s, line{e.line, length[1]}); err != nil {
				return nil, err
			}
		}
	}
	cycle, err := in.parseCycle(s, section, in.tourNodes(dimension))
	if err != nil {
		return nil, err
	}
	start := slices.Index(cycle, Depot)
	if start < 0 {
		return nil, s.errorf(section.line, "the tour never visits the depot, node %s", in.ID(Depot))
	}
	for cycle = slices.Concat(cycle[start+1:], cycle[:start+1]); len(cycle) > 0; {
		end := slices.Index(cycle, Depot)
		if err := in.addRoute(solution, len(solution.Routes)+1, cycle[:end:end]); err != nil {
			return nil, s.errorf(section.line, "%w", err)
		}
		cycle = cycle[end+1:]
	}
	return solution, nil
}

// tourNodes returns the node that each number in a tour stands for. That is its id, or its place in
// the file where the ids are names. LKH-3 gives each vehicle after the first a copy of the depot,
// numbered on from the last node up to the tour's DIMENSION.
func (in *Instance) tourNodes(dimension int) map[int]int {
	nodes, size := map[int]int{}, max(in.listed, len(in.Demand))
	named := slices.ContainsFunc(in.ids, isText)
	fromOne := true
	for node := range in.Demand {
		id, err := strconv.Atoi(in.ID(node))
		if named {
			id = in.rows[node] + 1
		} else if err != nil {
			continue
		}
		nodes[id], fromOne = node, fromOne && id >= 1 && id <= size
	}
	// More copies than that would mean a tour of some larger instance.
	if copies := dimension - size; fromOne && copies < max(in.Customers(), len(in.Fleet)) {
		for id := size + 1; id <= dimension; id++ {
			nodes[id] = Depot
		}
	}
	return nodes
}

func (in *Instance) parseCycle(s source, section entry, nodes map[int]int) ([]int, error) {
	var cycle []int
	ended := false
	for word := range section.words() {
		id, err := s.whole(word, "the node", -1, maxListed)
		node, known := nodes[id]
		switch {
		case err != nil:
			return nil, err
		case id == -1:
			ended = true
		case ended:
			return nil, s.errorf(word.number, "the file has more than one tour")
		case !known:
			return nil, s.errorf(word.number, "%s has no node %d", in.Name, id)
		case len(cycle) == maxListed:
			return nil, s.errorf(word.number, "the file lists more than %d stops", maxListed)
		default:
			cycle = append(cycle, node)
		}
	}
	return cycle, nil
}
