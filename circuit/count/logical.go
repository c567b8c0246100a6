package count

import (
	"math"

	"qwoac/circuit"
)

// Logical tallies the gates that an error-corrected machine pays for, before any lowering.
type Logical struct {
	Toffolis  int64 `json:"toffolis"`  // up to a relative phase; an exact one counts under T
	Rotations int64 `json:"rotations"` // by a free angle, or one that is no multiple of π/4
	T         int64 `json:"t_gates"`   // by odd multiples of π/4, outside the Toffolis
}

// Prices says how many T gates each logical gate is taken to cost.
type Prices struct {
	Toffoli  float64 `json:"t_per_toffoli"`
	Rotation float64 `json:"t_per_rotation"`
	// Fallback is the price of a rotation by mixed fallback, which takes a work qubit and measurements.
	Fallback  float64 `json:"t_per_rotation_fallback"`
	Precision float64 `json:"precision"` // the error allowed to all rotations together
}

// EstimateT returns the T count at a precision, and the prices behind it. A Toffoli takes the four
// of its own decomposition. The rotations share the error equally, and each takes 3·log₂(1/ε), the
// leading term of Ross and Selinger's synthesis without work qubits.
func (l Logical) EstimateT(precision float64) (int64, Prices) {
	prices := l.prices(precision)
	return l.total(prices.Toffoli, prices.Rotation), prices
}

// EstimateTFallback is EstimateT with each rotation at 0.53·log₂(1/ε) + 4.86, the mean cost of the
// mixed fallback of Kliuchnikov and others (arXiv:2203.10064).
func (l Logical) EstimateTFallback(precision float64) int64 {
	prices := l.prices(precision)
	return l.total(prices.Toffoli, prices.Fallback)
}

func (l Logical) prices(precision float64) Prices {
	bits := math.Log2(float64(max(1, l.Rotations))) - math.Log2(precision) // of accuracy, for each rotation
	return Prices{Toffoli: 4, Rotation: math.Ceil(3 * bits), Fallback: math.Ceil(0.53*bits + 4.86), Precision: precision}
}

func (l Logical) total(perToffoli, perRotation float64) int64 {
	return l.T + int64(perToffoli)*l.Toffolis + int64(perRotation)*l.Rotations
}

func (l *Logical) add(other Logical) {
	l.Toffolis += other.Toffolis
	l.Rotations += other.Rotations
	l.T += other.T
}

func logicalCost(gates []circuit.Gate) (cost Logical) {
	for i := range gates {
		cost.addGate(gates[i].Kind, gates[i].Angle)
	}
	return cost
}

func (l *Logical) addGate(kind circuit.Kind, angle circuit.Angle) {
	switch eighths := angle.Const / (math.Pi / 4); {
	case kind == circuit.Margolus:
		l.Toffolis++
	case kind != circuit.RZ:
		for _, part := range kind.Parts() {
			l.addGate(part.Kind, part.Angle.Substitute(angle))
		}
	case !angle.IsConst() || math.Abs(eighths-math.Round(eighths)) > 1e-13:
		l.Rotations++
	default:
		l.T += int64(math.Round(eighths)) & 1
	}
}
