package compare

import (
	"context"
	"fmt"
	"math"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/memory"
)

// qaoaStarts and Margin are measured by `make defaults`. The starts are in QAOA's own units, for
// p = 1, 2, 4, 8 … and each up to the next.
var qaoaStarts = []ansatz.Schedule{
	{Gamma: -0.32, Time: 0.256, Beta: 1},
	{Gamma: -0.384, Time: 0.338, Beta: 0.62},
	{Gamma: -0.411, Time: 0.35, Beta: 0.4},
	{Gamma: -0.347, Time: 0.297, Beta: 0.33},
	{Gamma: -0.532, Time: 0.341, Beta: 0.09},
	{Gamma: -0.524, Time: 0.324, Beta: 0.05},
}

// Margin is in the range that gives penalty QAOA its best chance of the optimum.
const Margin = 2.0

// QAOA returns penalty QAOA on the data qubits of PS-QWOA. It starts uniform over all bit strings,
// and its mixer is the transverse field, normalised by degree: the mean of the Pauli X operators.
//
// A valid string has the problem's cost. In any other, positions that repeat a customer or hold a
// code out of range are skipped, and it costs what its routes then cost, plus μ for each customer
// left out, so that strings nearer to valid are cheaper. μ is the least that keeps every invalid
// string margin·σ above the cheapest valid one. Setting it so takes the answer, which favours QAOA.
func QAOA(ctx context.Context, problem ansatz.Problem, margin float64) (*Algorithm, error) {
	problem.Algorithm = ansatz.PS // whose states are the valid strings
	width := problem.Encoding().DataBits()
	job := fmt.Sprintf("penalty QAOA on %d qubits", width)
	if err := memory.Check(math.Ldexp(24, width), job, "leave it out"); err != nil {
		return nil, err
	}
	price, err := priceOfOmission(ctx, problem, margin)
	if err != nil {
		return nil, err
	}
	q := &qaoa{levels: make([]int32, 0, 1<<width), amplitudes: make([]complex128, 1<<width)}
	err = readStrings(ctx, problem, func(l level, omitted int) {
		q.levels = append(q.levels, q.add(level{l.cost + price*float64(omitted), l.feasible && omitted == 0}))
	})
	if err != nil {
		return nil, err
	}
	size := float64(max(1, width))
	a := Algorithm{Name: NameQAOA, GammaUnit: math.Sqrt(size), TimeUnit: size}
	a.Start = func(p int) ansatz.Schedule {
		start := qaoaStarts[min(math.Ilogb(float64(p)), len(qaoaStarts)-1)]
		return ansatz.Schedule{Gamma: start.Gamma * a.GammaUnit, Time: start.Time * a.TimeUnit, Beta: start.Beta}
	}
	return fromLevels(a, &q.spectrum, q.run), nil
}

// priceOfOmission returns μ.
func priceOfOmission(ctx context.Context, problem ansatz.Problem, margin float64) (float64, error) {
	cheapest := map[int]float64{} // by the number of customers left out
	err := readStrings(ctx, problem, func(l level, omitted int) {
		if least, seen := cheapest[omitted]; !seen || l.cost < least {
			cheapest[omitted] = l.cost
		}
	})
	sigma := problem.Spread(1).Sigma
	if sigma == 0 {
		sigma = max(1, cheapest[0])
	}
	var price float64
	for omitted, cost := range cheapest {
		if omitted > 0 {
			price = max(price, (cheapest[0]+margin*sigma-cost)/float64(omitted))
		}
	}
	return price, err
}

// readStrings reads every bit string in order, as routes that may leave some customers out.
func readStrings(ctx context.Context, problem ansatz.Problem, visit func(l level, omitted int)) error {
	e := problem.Encoding()
	routes := make(cvrp.Routes, e.Vehicles)
	for bits := range 1 << e.DataBits() {
		if bits%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for k := range routes {
			routes[k] = routes[k][:0]
		}
		served, omitted, previous := 0, 0, 0
		for j := range e.Customers {
			code := bits >> e.PermBit(j, 0) & (1<<e.PermBits() - 1)
			k := bits >> e.AssignBit(j, 0) & (1<<e.AssignBits() - 1)
			if code >= e.Customers || k >= e.Vehicles || served>>code&1 == 1 {
				omitted++
				continue
			}
			served |= 1 << code
			if problem.Routes == ansatz.Runs && k != previous && len(routes[k]) > 0 {
				routes[k] = append(routes[k], cvrp.Depot)
			}
			routes[k], previous = append(routes[k], code+1), k
		}
		visit(levelOf(problem, routes), omitted)
	}
	return nil
}

type qaoa struct {
	spectrum
	levels     []int32      // by bit string
	amplitudes []complex128 // by bit string
}

// run applies the layers and returns the chance of each level.
func (q *qaoa) run(ctx context.Context, layers []ansatz.Layer) ([]float64, error) {
	width := math.Ilogb(float64(len(q.levels)))
	uniform := complex(1/math.Sqrt(float64(len(q.levels))), 0)
	for bits := range q.amplitudes {
		q.amplitudes[bits] = uniform
	}
	phases := make([]complex128, len(q.costs))
	for _, layer := range layers {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		q.phases(phases, layer.Gamma)
		for bits, i := range q.levels {
			q.amplitudes[bits] *= phases[i]
		}
		sin, cos := math.Sincos(layer.Time / float64(width))
		mix(q.amplitudes, sin, cos)
	}
	chances := make([]float64, len(q.costs))
	for bits, i := range q.levels {
		chances[i] += squared(q.amplitudes[bits])
	}
	return chances, nil
}

// mix applies cos − i·sin·X to every qubit. It finishes one half before the other, to stay in cache.
func mix(amplitudes []complex128, sin, cos float64) {
	const cached = 1 << 10
	stride := 1
	if len(amplitudes) > cached {
		stride = len(amplitudes) / 2
		mix(amplitudes[:stride], sin, cos)
		mix(amplitudes[stride:], sin, cos)
	}
	for ; stride < len(amplitudes); stride *= 2 {
		for base := 0; base < len(amplitudes); base += 2 * stride {
			zeros, ones := amplitudes[base:][:stride], amplitudes[base+stride:][:stride]
			for i, a := range zeros {
				b := ones[i]
				zeros[i] = complex(cos*real(a)+sin*imag(b), cos*imag(a)-sin*real(b))
				ones[i] = complex(cos*real(b)+sin*imag(a), cos*imag(b)-sin*real(a))
			}
		}
	}
}
