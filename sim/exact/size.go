package exact

import (
	"fmt"
	"math"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

const rowBytes = 16 * lanes

func (o Options) classes(fleet []cvrp.Vehicle) [][]int {
	if o.NoSymmetry {
		return singletons(len(fleet))
	}
	return fleetClasses(fleet)
}

// Bytes returns about how much memory a Simulator for the problem takes. It may be +Inf.
func Bytes(p ansatz.Problem, options Options) float64 {
	if p.Algorithm == ansatz.Indexed {
		return canonicalBytes * p.States()
	}
	return options.productBytes(p.Instance.Customers(), p.Instance.Fleet)
}

func (o Options) productBytes(n int, fleet []cvrp.Vehicle) float64 {
	if n > 4*maxCustomers {
		return 16 * ansatz.Encoding{Customers: n, Vehicles: len(fleet)}.States() // far out of reach, however counted
	}
	var (
		perms       = math.Gamma(float64(n + 1))
		strips      = math.Ceil(perms / lanes)
		assignments = math.Pow(float64(len(fleet)), float64(n))
		columns     = countColumns(n, o.classes(fleet))
		width       = float64(min(n, len(fleet)))
		rows        = math.Ceil(columns/lanes) * strips * lanes
		legs        = 1 + min(width*columns, float64(len(fleetClasses(fleet)))*math.Exp2(float64(n)))
		scratch     = columns
	)
	if columns < assignments {
		scratch += assignments
	}
	workers := float64(countWorkers(rows))
	return rowBytes*(rows+min(workers, strips)*scratch) +
		strips*legs*(8*lanes+1) + // route prices
		assignments*16 + columns*(128+4*width) + // the maps between them
		perms*(128+5*float64(n)+16*min(workers, columns)) // both walks' plans, and Likeliest
}

// SizeError says that a problem is too large to simulate here.
type SizeError struct {
	Fits  ansatz.Encoding // the most customers that would fit, with the same fleet
	cause error
}

func (e *SizeError) Error() string { return e.cause.Error() }
func (e *SizeError) Unwrap() error { return e.cause }

func checkSize(p ansatz.Problem, options Options) error {
	e := p.Encoding()
	indexable := func(n int) bool {
		return n <= maxCustomers && (p.Algorithm == ansatz.Indexed || math.Pow(float64(e.Vehicles), float64(n)) <= math.MaxInt32)
	}
	bytesFor := func(n int) float64 {
		smaller := p
		smaller.Instance = &cvrp.Instance{Demand: p.Instance.Demand[:n+1], Fleet: p.Instance.Fleet}
		return Bytes(smaller, options)
	}
	job := fmt.Sprintf("simulating n = %d, K = %d", e.Customers, e.Vehicles)
	need := Bytes(p, options)
	if indexable(e.Customers) && memory.Check(need, job, "") == nil {
		return nil
	}
	fits, free := min(e.Customers-1, maxCustomers), memory.Available()
	for fits > 1 && (!indexable(fits) || bytesFor(fits) > free) {
		fits--
	}
	advice := fmt.Sprintf("n = %d would fit", fits)
	err := memory.Check(need, job, advice)
	if err == nil && indexable(e.Customers) {
		return nil
	} else if err == nil {
		err = fmt.Errorf("%w: %s takes more than 2³¹ permutations or assignments; %s", memory.ErrTooLarge, job, advice)
	}
	return &SizeError{ansatz.Encoding{Customers: fits, Vehicles: e.Vehicles}, err}
}
