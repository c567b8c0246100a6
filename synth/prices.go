package synth

import (
	"math"
	"math/bits"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// prices splits the travel and fixed costs into one amount for each customer, which depends on the
// stop before it and on its vehicle's tariff.
type prices struct {
	instance *cvrp.Instance
	code     stopCode
	tariffs  []tariff         // by kind
	lookups  [][]circuit.Gate // by bit of the kind: how it follows from the vehicle; nil if they are the same
}

type tariff struct{ unit, fixed float64 }

// tariffs gives each vehicle the fixed cost of one trip, which is none if it can make many.
func tariffs(problem ansatz.Problem) (byVehicle []tariff) {
	for _, v := range problem.Instance.Fleet {
		if makesManyTrips(problem) {
			v.FixedCost = 0
		}
		byVehicle = append(byVehicle, tariff{v.UnitCost, v.FixedCost})
	}
	return byVehicle
}

func distinctTariffs(problem ansatz.Problem) (distinct []tariff) {
	for _, t := range tariffs(problem) {
		if !slices.Contains(distinct, t) {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// newPrices groups vehicles of one tariff into a kind, where the smaller tables pay for looking it up.
func newPrices(problem ansatz.Problem) *prices {
	in, byVehicle, distinct := problem.Instance, tariffs(problem), distinctTariffs(problem)
	p := &prices{instance: in, code: stopCode(in.Customers()), tariffs: distinct}
	lookupCX := 0
	for bit := range bits.Len(uint(len(distinct) - 1)) {
		table := parity.NewTable(bits.Len(uint(len(byVehicle) - 1)))
		for k, t := range byVehicle {
			table.Set(k, math.Pi*float64(slices.Index(distinct, t)>>bit&1))
		}
		p.lookups = append(p.lookups, table.Turn())
		lookupCX += 2 * circuit.CXCount(p.lookups[bit])
	}
	if p.differ() && lookupCX >= (len(byVehicle)-len(distinct))*in.Customers() {
		p.tariffs, p.lookups = byVehicle, nil
	}
	return p
}

// differ reports whether the price depends on the vehicle at all.
func (p *prices) differ() bool { return len(p.tariffs) > 1 }

// withKind calls use with a word that holds a vehicle's kind.
func (p *prices) withKind(b *phaseBuilder, vehicle logic.Word, use func(kind logic.Word)) {
	if p.differ() && p.lookups == nil {
		use(vehicle)
		return
	}
	kind := b.BorrowWord(len(p.lookups))
	b.Around(func() {
		for bit, lookup := range p.lookups {
			place(b.Builder, lookup, vehicle, kind[bit:bit+1])
		}
	}, func() { use(kind) })
	b.Release(kind...)
}

// detour returns what a route's cost grows by when it goes on from one stop to another before
// turning home. A route's detours add up to its cost, so no way home needs a table of its own.
func (p *prices) detour(from, to int, t tariff) float64 {
	d := p.instance.Distance
	if from == cvrp.Depot {
		return t.fixed + t.unit*(d[from][to]+d[to][cvrp.Depot])
	}
	return t.unit * (d[from][to] + d[to][cvrp.Depot] - d[from][cvrp.Depot])
}

// arrivalsAt returns one customer's detours, over the previous stop and the kind.
func (p *prices) arrivalsAt(to, kindBits int) *parity.Table {
	table := parity.NewTable(p.code.bits() + kindBits)
	for kind, t := range p.tariffs {
		for from := range p.instance.Customers() + 1 {
			if from != to {
				table.Set(p.code.of(from)|kind<<p.code.bits(), p.detour(from, to, t))
			}
		}
	}
	return table
}

// arrivals returns all detours, over the customer, the previous stop and the kind. A stop of no
// bits is the depot. A lone vehicle's other stops are customers, and keep their permutation codes.
func (p *prices) arrivals(customerBits, stopBits, kindBits int) *parity.Table {
	n := p.instance.Customers()
	stops := map[int]int{} // by node
	for node := range n + 1 {
		switch alone := len(p.instance.Fleet) == 1; {
		case stopBits == 0:
			stops[cvrp.Depot] = 0
		case !alone:
			stops[node] = p.code.of(node)
		case node != cvrp.Depot:
			stops[node] = node - 1
		}
	}
	table := parity.NewTable(customerBits + stopBits + kindBits)
	for kind, t := range p.tariffs {
		for from, stop := range stops {
			for to := 1; to <= n; to++ {
				if from != to {
					table.Set((to-1)|(stop|kind<<stopBits)<<customerBits, p.detour(from, to, t))
				}
			}
		}
	}
	return table
}
