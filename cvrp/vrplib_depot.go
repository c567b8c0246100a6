package cvrp

import (
	"slices"
	"strconv"
)

// A DEPOT_SECTION holds ids, except in some older collections, where it holds the depot's x and y.

// depotWords returns the first few words of a DEPOT_SECTION.
func depotWords(e entry) []line {
	const enough = 4
	var words []line
	for word := range e.words() {
		if words = append(words, word); len(words) == enough {
			break
		}
	}
	return words
}

func isClosing(word line) bool {
	x, _ := parseNumber(word.text)
	return x == -1
}

// depotIDs returns the first few words of a DEPOT_SECTION, but for its closing -1.
func depotIDs(e entry) []line { return slices.DeleteFunc(depotWords(e), isClosing) }

// mayHoldPoint reports whether a DEPOT_SECTION has just two numbers, on one line.
func mayHoldPoint(e entry) bool {
	words := depotWords(e)
	return (len(words) == 2 || len(words) == 3 && isClosing(words[2])) && words[0].number == words[1].number
}

// leavesDepotOut reports whether the nodes that are listed are one short of DIMENSION, with the
// depot given as a point.
func (f *vrplib) leavesDepotOut(dimension int) bool {
	e, listed := f.keys["DEPOT_SECTION"], 0
	for range f.keys["NODE_COORD_SECTION"].lines() {
		listed++
	}
	// "1 -1" is an id and the end of the section.
	return listed > 0 && listed == dimension-1 && mayHoldPoint(e) && (len(depotWords(e)) == 3 || len(depotIDs(e)) == 2) && !f.has("EDGE_WEIGHT_SECTION")
}

func (f *vrplib) readDepot() error {
	e, ok := f.keys["DEPOT_SECTION"]
	ids := depotIDs(e)
	switch {
	case !ok:
		return nil
	case f.depotLeftOut || len(ids) > 1:
		return f.readDepotPoint(e)
	case len(ids) == 0:
		return f.errorf(e.line, "DEPOT_SECTION lists no depot")
	}
	id, err := f.depotID(ids[0])
	f.depot = id - f.firstID
	return err
}

func (f *vrplib) depotID(word line) (int, error) {
	return f.whole(word, "the depot", f.firstID, f.firstID+len(f.nodes)-1)
}

// readDepotPoint finds the depot among the nodes by its place, or adds it if they are all customers.
func (f *vrplib) readDepotPoint(e entry) error {
	words := depotWords(e)
	at, err := f.position(xyz, words[0], words[1])
	if err != nil {
		return err
	}
	idle := func(n node) bool { return n.demand == 0 }
	if i := slices.IndexFunc(f.nodes, func(n node) bool { return idle(n) && n.at == at }); i >= 0 && f.mapped && !f.depotLeftOut {
		f.depot = i
		return nil
	}
	if f.depotLeftOut || f.metric != explicit && !slices.ContainsFunc(f.nodes, idle) {
		f.nodes = slices.Insert(f.nodes, 0, node{id: strconv.Itoa(f.firstID - 1), at: at})
		return nil
	}
	for _, word := range words[:2] {
		if _, err := f.depotID(word); err != nil {
			return f.errorf(word.number, "DEPOT_SECTION holds the point %s, %s, where no node without demand lies: give the depot's id", decimal(at.x), decimal(at.y))
		}
	}
	return f.errorf(e.line, "%s, and this file has several depots (DEPOT_SECTION)", plainOnly)
}
