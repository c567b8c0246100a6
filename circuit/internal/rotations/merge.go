// Package rotations fuses runs of one-qubit gates.
package rotations

import (
	"math"
	"math/cmplx"

	"qwoac/circuit"
)

// negligible is the size below which a constant angle or amplitude is taken for rounding noise.
const negligible = 1e-14

// Merger is opt.MergeRotations for gates that come one at a time. The zero value is ready to use.
type Merger struct {
	Out     []circuit.Gate   // what Finish appends to
	waiting [][]circuit.Gate // by qubit: the run so far
}

// Add takes the next gate.
func (m *Merger) Add(g circuit.Gate) {
	switch parts := g.Kind.Parts(); {
	case g.Kind.Arity() > 1:
		for _, q := range g.Operands() {
			m.flush(q)
		}
		m.Out = append(m.Out, g)
	case parts != nil:
		for _, part := range parts {
			m.Add(part.Placed(g.Qubits[:], g.Angle))
		}
	default:
		q := g.Qubits[0]
		if int(q) >= len(m.waiting) {
			m.waiting = append(m.waiting, make([][]circuit.Gate, int(q)+1-len(m.waiting))...)
		}
		m.waiting[q] = extend(m.waiting[q], g)
	}
}

// Finish returns Out with all the gates so far, and leaves the merger ready for more.
func (m *Merger) Finish() []circuit.Gate {
	for q := range m.waiting {
		m.flush(circuit.Qubit(q))
	}
	return m.Out
}

// flush writes a qubit's run. Symbolic rotations cut it into constant pieces, fused one by one.
func (m *Merger) flush(q circuit.Qubit) {
	if int(q) >= len(m.waiting) || len(m.waiting[q]) == 0 {
		return
	}
	run := m.waiting[q]
	m.waiting[q] = run[:0]
	if turns(run) <= 1 { // extend has done all there is to do
		m.Out = append(m.Out, run...)
		return
	}
	fused := m.Out[len(m.Out):]
	for len(run) > 0 {
		end := 0
		for end < len(run) && run[end].Angle.IsConst() {
			end++
		}
		piece := run[:max(1, end)]
		run = run[len(piece):]
		if turns(piece) > 1 {
			piece = euler(q, product(piece))
		}
		for _, g := range piece {
			fused = extend(fused, g)
		}
	}
	m.Out = append(m.Out, fused...)
}

// turns counts the sx and x in a run.
func turns(run []circuit.Gate) (count int) {
	for i := range run {
		if run[i].Kind != circuit.RZ {
			count++
		}
	}
	return count
}

// extend appends a gate to a run on one qubit, adding it to an rz before it if it can.
func extend(run []circuit.Gate, g circuit.Gate) []circuit.Gate {
	if g.Kind != circuit.RZ {
		return append(run, g)
	}
	if last := len(run) - 1; last >= 0 && run[last].Kind == circuit.RZ {
		if sum, ok := run[last].Angle.Add(g.Angle); ok {
			run, g.Angle = run[:last], sum
		}
	}
	if math.Abs(g.Angle.Const) > math.Pi {
		g.Angle.Const = math.Remainder(g.Angle.Const, 2*math.Pi)
	}
	if Vanishes(g.Angle) {
		return run
	}
	return append(run, g)
}

// Vanishes reports whether an angle is only rounding noise.
func Vanishes(a circuit.Angle) bool { return a.IsConst() && math.Abs(a.Const) < negligible }

// product multiplies out a run of constant rz, sx and x.
func product(run []circuit.Gate) [4]complex128 {
	u := [4]complex128{1, 0, 0, 1}
	for _, g := range run {
		switch g.Kind {
		case circuit.RZ:
			phase := cmplx.Rect(1, g.Angle.Const)
			u[2], u[3] = phase*u[2], phase*u[3]
		case circuit.SX:
			const a, b = (1 + 1i) / 2, (1 - 1i) / 2
			u = [4]complex128{a*u[0] + b*u[2], a*u[1] + b*u[3], b*u[0] + a*u[2], b*u[1] + a*u[3]}
		default:
			u = [4]complex128{u[2], u[3], u[0], u[1]}
		}
	}
	return u
}

// euler writes u = rz(φ)·ry(θ)·rz(λ) with the fewest sx that θ allows.
func euler(q circuit.Qubit, u [4]complex128) []circuit.Gate {
	rz := func(angle float64) circuit.Gate { return circuit.RZ.By(circuit.Radians(snap(angle)), q) }
	sx := circuit.SX.On(q)
	stay, flip := cmplx.Abs(u[0]), cmplx.Abs(u[2])
	if flip < negligible {
		return []circuit.Gate{rz(cmplx.Phase(u[3] / u[0]))}
	}
	if stay < negligible {
		return []circuit.Gate{circuit.X.On(q), rz(cmplx.Phase(u[2] / u[1]))}
	}
	// Half angles from the bottom row stay accurate when one of its entries is tiny.
	root := cmplx.Sqrt(u[0]*u[3] - u[1]*u[2])
	sum, difference := cmplx.Phase(u[3]/root), cmplx.Phase(u[2]/root)
	phi, lambda := sum+difference, sum-difference
	if math.Abs(stay-flip) < negligible {
		return []circuit.Gate{rz(lambda - math.Pi/2), sx, rz(phi + math.Pi/2)}
	}
	return []circuit.Gate{rz(lambda), sx, rz(2*math.Atan2(flip, stay) + math.Pi), sx, rz(phi + math.Pi)}
}

// snap removes rounding noise from multiples of π/4.
func snap(angle float64) float64 {
	if exact := math.Round(angle/(math.Pi/4)) * (math.Pi / 4); math.Abs(angle-exact) < negligible {
		return exact
	}
	return angle
}
