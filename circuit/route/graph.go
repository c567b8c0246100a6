package route

import (
	"iter"
	"math"
	"slices"

	"qwoac/circuit"
	"qwoac/circuit/device"
)

// site is one of the device's qubits that the router may use, numbered from 0.
type site = int16

// price is a number of two-qubit gates, in fixed point. Integers keep the search the same on every processor.
type price = int64

// unit is the price of one gate on an ordinary coupler.
const unit = 1 << 10

type link struct {
	to    site
	price price // of one gate
}

// graph is the largest connected part of a device.
type graph struct {
	qubits  []circuit.Qubit // by site
	links   [][]link
	readout []price
	nowhere site       // the place of a qubit that has none, one past the last site
	detours [][]uint16 // by two sites: the swaps that would make them neighbours; 0 to and from nowhere
}

// Capacity returns the most qubits that a circuit on the device can have.
func Capacity(d *device.Device, fractional bool) int {
	return len(largestPart(d, couplerErrors(d, fractional), 1))
}

// couplerErrors gives the error of each coupler that works.
func couplerErrors(d *device.Device, fractional bool) map[device.Pair]float64 {
	gate, _ := d.Gate()
	couplers := d.Couplers
	if fractional {
		couplers = d.RZZCouplers
	}
	errors := map[device.Pair]float64{}
	for _, pair := range couplers() {
		// A two-qubit gate brings about one pulse on each of its qubits with it.
		errors[pair] = min(0.99, d.GateError(gate, pair[:]...)+d.GateError(circuit.SX, pair[0])+d.GateError(circuit.SX, pair[1]))
	}
	return errors
}

// largestPart returns the most qubits that are connected by couplers no worse than a limit, in order.
func largestPart(d *device.Device, errors map[device.Pair]float64, limit float64) (largest []circuit.Qubit) {
	neighbours := make([][]circuit.Qubit, d.Qubits())
	for pair, rate := range errors {
		if rate <= limit {
			neighbours[pair[0]] = append(neighbours[pair[0]], pair[1])
			neighbours[pair[1]] = append(neighbours[pair[1]], pair[0])
		}
	}
	seen := make([]bool, d.Qubits())
	for first := range circuit.Qubit(d.Qubits()) {
		if seen[first] {
			continue
		}
		part := []circuit.Qubit{first}
		seen[first] = true
		for i := 0; i < len(part); i++ {
			for _, q := range neighbours[part[i]] {
				if !seen[q] {
					seen[q], part = true, append(part, q)
				}
			}
		}
		if len(part) > len(largest) {
			largest = part
		}
	}
	slices.Sort(largest)
	return largest
}

// poorCoupler is how many times the median error makes a coupler worth a long way round.
const poorCoupler = 12

// newGraph leaves out poor couplers too, unless a circuit of this width needs them.
func newGraph(d *device.Device, fractional bool, width int) *graph {
	errors := couplerErrors(d, fractional)
	rates := []float64{0}
	for _, rate := range errors {
		rates = append(rates, rate)
	}
	slices.Sort(rates)
	median := rates[len(rates)/2]
	limit := poorCoupler * median
	g := &graph{qubits: largestPart(d, errors, limit)}
	if len(g.qubits) < width || median == 0 {
		g.qubits, limit = largestPart(d, errors, 1), 1
	}
	priceOf := func(rate float64) price {
		if median == 0 {
			return 0
		}
		return price(math.Round(unit * min(rate/median, 1000)))
	}
	g.nowhere = site(len(g.qubits))
	g.links = make([][]link, len(g.qubits))
	for _, pair := range d.Couplers() {
		a, hasA := slices.BinarySearch(g.qubits, pair[0])
		b, hasB := slices.BinarySearch(g.qubits, pair[1])
		if rate, works := errors[pair]; works && hasA && hasB && rate <= limit {
			each := price(unit)
			if median > 0 { // any gate also takes time, in which the other qubits decay
				each = (unit + 2*priceOf(rate)) / 3
			}
			g.links[a] = append(g.links[a], link{site(b), each})
			g.links[b] = append(g.links[b], link{site(a), each})
		}
	}
	for _, q := range g.qubits {
		g.readout = append(g.readout, 2*priceOf(d.ReadoutError(q))/3)
	}
	g.measure()
	return g
}

func (g *graph) measure() {
	size := len(g.qubits) + 1
	table := make([]uint16, size*size)
	g.detours = slices.Collect(slices.Chunk(table, size))
	var queue []site
	for from := range g.nowhere {
		row := g.detours[from]
		queue = append(queue[:0], from)
		for i := 0; i < len(queue); i++ {
			for _, l := range g.links[queue[i]] {
				if row[l.to] == 0 && l.to != from {
					row[l.to], queue = row[queue[i]]+1, append(queue, l.to)
				}
			}
		}
		for _, s := range queue[1:] {
			row[s]--
		}
	}
}

// gatePrice returns the price of one gate between two neighbours.
func (g *graph) gatePrice(a, b site) price {
	for _, l := range g.links[a] {
		if l.to == b {
			return l.price
		}
	}
	panic("route: a gate between sites that are not neighbours")
}

// flood is the memory of a breadth-first search.
type flood struct {
	queue []site
	from  []site // by site: the one it was reached from
}

// nearest yields every site that is not closed, the nearest to start first.
func (f *flood) nearest(g *graph, start site, closed []bool) iter.Seq[site] {
	return func(yield func(site) bool) {
		if f.from == nil {
			f.from = slices.Repeat([]site{g.nowhere}, len(g.qubits))
		}
		for _, s := range f.queue {
			f.from[s] = g.nowhere
		}
		f.queue, f.from[start] = append(f.queue[:0], start), start
		for i := 0; i < len(f.queue) && yield(f.queue[i]); i++ {
			for _, l := range g.links[f.queue[i]] {
				if f.from[l.to] == g.nowhere && (closed == nil || !closed[l.to]) {
					f.from[l.to], f.queue = f.queue[i], append(f.queue, l.to)
				}
			}
		}
	}
}
