package cvrp

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// Solution is what a solution file claims. It need not be feasible: see [Instance.Assess].
type Solution struct {
	Routes     Routes   // by route number; an equal fleet may have more routes than vehicles
	StatedCost *float64 // nil if the file states none

	precision float64 // how far the stated cost may be from the true one, given its digits
}

var (
	routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d+)\s*:`)
	routeWord = regexp.MustCompile(`(?i)^route[\s#\d:]`)
	costLine  = regexp.MustCompile(`(?i)^cost\b\s*[:=]?\s*`)
)

// ReadSolution reads a CVRPLIB solution or a TSPLIB tour for the instance. The name is for errors.
func (in *Instance) ReadSolution(r io.Reader, name string) (*Solution, error) {
	text, err := textfile.Read(r, name)
	if err != nil {
		return nil, err
	}
	for _, l := range firstLines(text) {
		if key, _, _ := cutKey(l.text); key == "TOUR_SECTION" {
			return in.parseTour(source(name), text)
		}
	}
	return in.parseRoutes(source(name), text)
}

func (in *Instance) parseRoutes(s source, text string) (*Solution, error) {
	solution := &Solution{}
	seen, stops := map[int]int{}, 0
	for l := range lines(text, 1) {
		if label := costLine.FindString(l.text); label != "" {
			if err := solution.readCost(s, line{l.number, l.text[len(label):]}); err != nil {
				return nil, err
			}
			continue
		}
		label := routeLine.FindStringSubmatch(l.text)
		if label == nil {
			if startsWithNumber(l.text) || routeWord.MatchString(l.text) {
				return nil, s.errorf(l.number, `expected "Route #1: …" or "Cost …"; found %s`, textfile.Quote(l.text))
			}
			continue // solvers add lines of their own, such as the time taken
		}
		number, err := s.whole(line{l.number, label[1]}, "the route number", 1, maxListed)
		if err != nil {
			return nil, err
		}
		if seen[number] != 0 {
			return nil, s.errorf(l.number, "route %d is given twice, first on line %d", number, seen[number])
		}
		seen[number] = l.number
		route, err := in.parseRoute(s, line{l.number, l.text[len(label[0]):]}, &stops)
		if err != nil {
			return nil, err
		}
		if err := in.addRoute(solution, number, route); err != nil {
			return nil, s.errorf(l.number, "%w", err)
		}
	}
	if len(seen) == 0 {
		return nil, s.errorf(0, `the file has no "Route #1: …" line and no TOUR_SECTION`)
	}
	return solution, nil
}

func (solution *Solution) readCost(s source, l line) error {
	if solution.StatedCost != nil {
		return s.errorf(l.number, "the cost is given twice")
	}
	words, err := s.row(l, "the cost")
	if err != nil {
		return err
	}
	cost, err := s.amount(words[0], "the cost")
	if err != nil {
		return err
	}
	noise := 2e-7 * cost // some were summed in single precision
	solution.StatedCost, solution.precision = &cost, min(noise, 0.5)
	if _, fraction, _ := strings.Cut(words[0].text, "."); fraction != "" {
		solution.precision = max(noise, math.Pow10(-len(fraction))) // rounded or cut short
	}
	return nil
}

// parseRoute reads the customers of a route, which may be written with the depot at its ends.
func (in *Instance) parseRoute(s source, l line, stops *int) ([]int, error) {
	var route []int
	for word := range l.words() {
		if *stops++; *stops > maxListed {
			return nil, s.errorf(l.number, "the file lists more than %d stops", maxListed)
		}
		customer, err := s.whole(word, "the customer", 0, maxListed)
		if err != nil {
			return nil, err
		}
		if customer > in.Customers() {
			return nil, s.errorf(l.number, "there is no customer %d: %s has customers 1 to %d", customer, in.Name, in.Customers())
		}
		if customer != Depot || len(route) > 0 {
			route = append(route, customer)
		}
	}
	if i := slices.Index(route, Depot); i >= 0 {
		if i < len(route)-1 {
			return nil, s.errorf(l.number, "the route passes the depot, 0, on its way: give each trip a line of its own")
		}
		route = route[:i]
	}
	return route, nil
}

func (in *Instance) addRoute(solution *Solution, number int, route []int) error {
	if len(route) == 0 {
		return nil
	}
	if number > len(in.Fleet) && !in.EqualFleet() {
		return fmt.Errorf("route %d has no vehicle: in an unequal fleet route k is vehicle k's, and there are %d", number, len(in.Fleet))
	}
	for len(solution.Routes) < number {
		solution.Routes = append(solution.Routes, nil)
	}
	solution.Routes[number-1] = route
	return nil
}

// parseTour reads a cycle of the file's own node ids, which may start anywhere. Each visit to the
// depot begins a route.
func (in *Instance) parseTour(s source, text string) (*Solution, error) {
	entries, err := s.entries(text)
	if err != nil {
		return nil, err
	}
	var section entry
	for _, e := range entries {
		if e.key == "TOUR_SECTION" {
			if section.key != "" {
				return nil, s.errorf(e.line, "the file has more than one tour")
			}
			section = e
		}
	}
	cycle, err := in.parseCycle(s, section)
	if err != nil {
		return nil, err
	}
	start := slices.Index(cycle, Depot)
	if start < 0 {
		return nil, s.errorf(section.line, "the tour never visits the depot, node %s", in.ID(Depot))
	}
	solution := &Solution{}
	for cycle = slices.Concat(cycle[start+1:], cycle[:start+1]); len(cycle) > 0; {
		end := slices.Index(cycle, Depot)
		if err := in.addRoute(solution, len(solution.Routes)+1, cycle[:end:end]); err != nil {
			return nil, s.errorf(section.line, "%w", err)
		}
		cycle = cycle[end+1:]
	}
	return solution, nil
}

func (in *Instance) parseCycle(s source, section entry) ([]int, error) {
	nodes := map[string]int{}
	for node := range in.Demand {
		nodes[in.ID(node)] = node
	}
	var cycle []int
	ended := false
	for word := range section.words() {
		id, err := s.whole(word, "the node", -1, maxListed)
		node, known := nodes[strconv.Itoa(id)]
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
