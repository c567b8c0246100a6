package cvrp

import (
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

// Solution is what a solution file claims. It need not be feasible: see [Instance.Assess].
type Solution struct {
	Routes     Routes   // by route number; an equal fleet may have more routes than vehicles
	StatedCost *float64 // nil if the file states none

	precision float64 // how far the stated cost may be from the true one, given its digits
}

// tripsMark is the line by which a file says that its routes may pass the depot, with one load for all
// their trips. Other solvers mean by such a route that the vehicle is loaded again.
const tripsMark = "Trips: runs"

var (
	routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d+)\s*:`)
	routeWord = regexp.MustCompile(`(?i)^route[\s#\d:]`)
	tripsLine = regexp.MustCompile(`(?i)^trips\s*:\s*runs\s*$`)
	costLine  = regexp.MustCompile(`(?i)^cost\b\s*[:=]?\s*`)
)

// ReadSolution reads a CVRPLIB solution or a TSPLIB tour for the instance. The name is for errors.
func (in *Instance) ReadSolution(r io.Reader, name string) (*Solution, error) {
	text, err := textfile.Read(r, name)
	if err != nil {
		return nil, err
	}
	head := firstLines(text)
	if err := source(name).refuseForeign(head, foreignSolutions); err != nil {
		return nil, err
	}
	for _, l := range head {
		if key, _, _ := cutKey(l.text); key == "TOUR_SECTION" {
			return in.parseTour(source(name), text)
		}
	}
	return in.parseRoutes(source(name), text)
}

// numberedRoute is a route and the line that gives it.
type numberedRoute struct {
	line  int
	stops []int
}

func (in *Instance) parseRoutes(s source, text string) (*Solution, error) {
	solution, routes := &Solution{}, map[int]numberedRoute{}
	var types line
	stops, unequal, trips := 0, !in.EqualFleet(), false
	for l := range lines(text, 1) {
		var err error
		switch {
		case costLine.MatchString(l.text):
			err = solution.readCost(s, l.after(costLine))
		case tripsLine.MatchString(l.text):
			trips = true
		case routeLine.MatchString(l.text):
			err = in.parseNumberedRoute(s, l, routes, &stops)
		case startsWithNumber(l.text), routeWord.MatchString(l.text):
			err = s.errorf(l.number, `expected "Route #1: …" or "Cost …"; found %s`, textfile.Quote(l.text))
		case unequal && typesLine.MatchString(l.text) && types.number == 0:
			types = l.after(typesLine)
		case unequal && (typesLine.MatchString(l.text) || vehiclesLine.MatchString(l.text)):
			err = s.errorf(l.number, "%s seems to give the routes their vehicles: drop the line, and give each route the number of its vehicle", textfile.Quote(l.text))
		default: // solvers add lines of their own, such as the time taken
		}
		if err != nil {
			return nil, err
		}
	}
	if len(routes) == 0 {
		return nil, s.errorf(0, `the file has no "Route #1: …" line and no TOUR_SECTION`)
	}
	numbers := slices.Sorted(maps.Keys(routes))
	for _, number := range numbers {
		if !trips && slices.Contains(routes[number].stops, Depot) {
			return nil, s.errorf(routes[number].line, "the route passes the depot, 0, on its way: give each trip a line of its own, "+
				"or add the line %q if one load serves them all", tripsMark)
		}
	}
	if types.number != 0 {
		if err := in.assignByType(s, types, routes, solution); err != nil {
			return nil, err
		}
		return solution, nil
	}
	for _, number := range numbers {
		if err := in.addRoute(solution, number, routes[number].stops); err != nil {
			return nil, s.errorf(routes[number].line, "%w", err)
		}
	}
	return solution, nil
}

// after returns what follows the label that starts a line.
func (l line) after(label *regexp.Regexp) line {
	return line{l.number, l.text[len(label.FindString(l.text)):]}
}

var listMarks = strings.NewReplacer("[", " ", "]", " ", ",", " ", "->", " ", "→", " ")

// listed yields the items of a list, which may be written as Python prints it, or with arrows.
func listed(l line) iter.Seq[line] { return line{l.number, listMarks.Replace(l.text)}.words() }

func (in *Instance) parseNumberedRoute(s source, l line, routes map[int]numberedRoute, stops *int) error {
	number, err := s.whole(line{l.number, routeLine.FindStringSubmatch(l.text)[1]}, "the route number", 1, maxListed)
	if err != nil {
		return err
	}
	if earlier, repeated := routes[number]; repeated {
		return s.errorf(l.number, "route %d is given twice, first on line %d", number, earlier.line)
	}
	route, err := in.parseRoute(s, l.after(routeLine), stops)
	routes[number] = numberedRoute{l.number, route}
	return err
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
	for word := range listed(l) {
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
		if customer != Depot || len(route) > 0 && route[len(route)-1] != Depot {
			route = append(route, customer)
		}
	}
	if len(route) > 0 && route[len(route)-1] == Depot {
		route = route[:len(route)-1]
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
