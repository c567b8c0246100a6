package compare

import (
	"context"
	"fmt"
	"math"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/internal/memory"
	"qwoac/sim/dense"
)

// qaoaStarts and Margin are measured by `make defaults`.
var qaoaStarts = starts{{Gamma: -0.3, Time: 0.4, Beta: 1}, {Gamma: -0.5, Time: 0.5, Beta: 0.5}}

// Margin is the one that gives penalty QAOA its best chance of the optimum.
const Margin = 1.0

// QAOA returns penalty QAOA on the data qubits of PS-QWOA. It starts uniform over all bit strings,
// and its mixer is the transverse field, normalised by degree: the mean of the Pauli X operators.
//
// A valid string has the problem's cost. In any other, positions that repeat a customer or hold a
// code out of range are skipped, and it costs what its routes then cost, plus μ for each customer
// left out, so that strings nearer to valid are cheaper. μ is the least that keeps every invalid
// string margin·σ above the cheapest valid one. Setting it so takes the answer, which favours QAOA.
func QAOA(ctx context.Context, problem ansatz.Problem, margin float64) (*Algorithm, error) {
	width := problem.Encoding().DataBits()
	job := fmt.Sprintf("penalty QAOA on %d qubits", width)
	if err := memory.Check(math.Ldexp(24, width), job, "lower --qaoa-qubits"); err != nil {
		return nil, err
	}
	price, err := priceOfOmission(ctx, problem, margin)
	if err != nil {
		return nil, err
	}
	q := &qaoa{levels: make([]int32, 0, 1<<width)}
	err = readStrings(ctx, problem, func(l level, omitted int) {
		q.levels = append(q.levels, q.add(level{l.cost + price*float64(omitted), l.feasible && omitted == 0}))
	})
	if err != nil {
		return nil, err
	}
	if q.state, err = dense.New(width); err != nil {
		return nil, err
	}
	size := float64(max(1, width))
	return fromLevels(Algorithm{Name: NameQAOA, GammaUnit: math.Sqrt(size), TimeUnit: size}, &q.spectrum, qaoaStarts, q.run), nil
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
		served, omitted := 0, 0
		for j := range e.Customers {
			code := bits >> e.PermBit(j, 0) & (1<<e.PermBits() - 1)
			k := bits >> e.AssignBit(j, 0) & (1<<e.AssignBits() - 1)
			if code >= e.Customers || k >= e.Vehicles || served>>code&1 == 1 {
				omitted++
				continue
			}
			served |= 1 << code
			routes[k] = append(routes[k], code+1)
		}
		visit(levelOf(problem, routes), omitted)
	}
	return nil
}

type qaoa struct {
	spectrum
	levels []int32 // by bit string
	state  *dense.State
}

// run applies the layers and returns the chance of each level.
func (q *qaoa) run(ctx context.Context, layers []ansatz.Layer) ([]float64, error) {
	uniform := complex(1/math.Sqrt(float64(len(q.levels))), 0)
	for bits := range q.levels {
		q.state.SetAmplitude(uint64(bits), uniform)
	}
	phases, mixer := make([]complex128, len(q.costs)), make([]circuit.Gate, q.state.Width())
	for _, layer := range layers {
		q.phases(phases, layer.Gamma)
		for bits, i := range q.levels {
			q.state.SetAmplitude(uint64(bits), q.state.Amplitude(uint64(bits))*phases[i])
		}
		for i := range mixer {
			mixer[i] = circuit.RX.By(circuit.Radians(2*layer.Time/float64(len(mixer))), circuit.Qubit(i))
		}
		if err := q.state.Apply(ctx, mixer, nil); err != nil {
			return nil, err
		}
	}
	chances := make([]float64, len(q.costs))
	for bits, i := range q.levels {
		chances[i] += squared(q.state.Amplitude(uint64(bits)))
	}
	return chances, nil
}
