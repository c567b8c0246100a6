package circuit

import (
	"math"
	"math/cmplx"
)

// Kind is a row of the gate table.
type Kind uint8

// The gates. All but SXdg, RZZ, ECR and Margolus are in OpenQASM's stdgates.inc.
const (
	X Kind = iota
	Y
	Z
	H
	S
	Sdg
	T
	Tdg
	SX
	SXdg
	RX
	RY
	RZ
	P
	CX
	CZ
	CP
	RZZ
	ECR
	Swap
	CCX
	// Margolus on (a, b, target) is a Toffoli in three CX, at the price of a sign on the one
	// state a = 0, b = 1, target = 1.
	Margolus

	// KindCount is the number of kinds, so that `range KindCount` visits each.
	KindCount
)

// Axis says which Pauli operator on one operand commutes with a gate.
type Axis uint8

// The axes. Two gates commute if they have the same one on every qubit they share.
const (
	NoAxis Axis = iota
	AxisX
	AxisY
	AxisZ
)

type row struct {
	name      string
	arity     int
	angled    bool
	symmetric bool // the order of the operands does not matter
	inverse   Kind // with the angle negated
	axes      [3]Axis
	matrix    func(theta float64) []complex128
	parts     []Gate // the same gate from simpler ones; nil for cx, rz, sx and x
	tilted    []Gate // and from cx and ry alone, where that takes no more cx
}

var (
	theta = Parameter.Times(1)

	tilt, untilt = RY.By(Radians(math.Pi/4), 2), RY.By(Radians(-math.Pi/4), 2)

	onX, onY, onZ = [3]Axis{AxisX}, [3]Axis{AxisY}, [3]Axis{AxisZ}
	onZZ          = [3]Axis{AxisZ, AxisZ}
)

var table = [KindCount]row{
	X: {name: "x", arity: 1, inverse: X, axes: onX, matrix: permutation(1, 0)},
	Y: {name: "y", arity: 1, inverse: Y, axes: onY, matrix: fixed(1, 0, -1i, 1i, 0),
		parts: []Gate{Z.On(0), X.On(0)}},
	Z: phaseRow("z", Z, 1),
	H: {name: "h", arity: 1, inverse: H, matrix: fixed(1/math.Sqrt2, 1, 1, 1, -1),
		parts: []Gate{S.On(0), SX.On(0), S.On(0)}},
	S:   phaseRow("s", Sdg, 0.5),
	Sdg: phaseRow("sdg", S, -0.5),
	T:   phaseRow("t", Tdg, 0.25),
	Tdg: phaseRow("tdg", T, -0.25),
	SX:  {name: "sx", arity: 1, inverse: SXdg, axes: onX, matrix: fixed(0.5, 1+1i, 1-1i, 1-1i, 1+1i)},
	SXdg: {name: "sxdg", arity: 1, inverse: SX, axes: onX, matrix: fixed(0.5, 1-1i, 1+1i, 1+1i, 1-1i),
		parts: []Gate{Z.On(0), SX.On(0), Z.On(0)}},
	RX: {name: "rx", arity: 1, angled: true, inverse: RX, axes: onX, matrix: rotation(0, 1, 1, 0),
		parts: []Gate{H.On(0), RZ.By(theta, 0), H.On(0)}},
	RY: {name: "ry", arity: 1, angled: true, inverse: RY, axes: onY, matrix: rotation(0, -1i, 1i, 0),
		parts: []Gate{SX.On(0), RZ.By(theta, 0), SXdg.On(0)}},
	RZ: {name: "rz", arity: 1, angled: true, inverse: RZ, axes: onZ, matrix: phases(-0.5, 0.5)},
	P: {name: "p", arity: 1, angled: true, inverse: P, axes: onZ, matrix: phases(0, 1),
		parts: []Gate{RZ.By(theta, 0)}},
	CX: {name: "cx", arity: 2, inverse: CX, axes: [3]Axis{AxisZ, AxisX}, matrix: permutation(0, 3, 2, 1)},
	CZ: {name: "cz", arity: 2, symmetric: true, inverse: CZ, axes: onZZ,
		matrix: negated(permutation(0, 1, 2, 3), 3),
		parts:  []Gate{H.On(1), CX.On(0, 1), H.On(1)}},
	CP: {name: "cp", arity: 2, angled: true, symmetric: true, inverse: CP, axes: onZZ, matrix: phases(0, 0, 0, 1),
		parts: []Gate{RZ.By(theta.Scale(0.5), 0), RZ.By(theta.Scale(0.5), 1), RZZ.By(theta.Scale(-0.5), 0, 1)}},
	RZZ: {name: "rzz", arity: 2, angled: true, symmetric: true, inverse: RZZ, axes: onZZ,
		matrix: phases(-0.5, 0.5, 0.5, -0.5),
		parts:  []Gate{CX.On(0, 1), RZ.By(theta, 1), CX.On(0, 1)}},
	ECR: {name: "ecr", arity: 2, inverse: ECR, axes: [3]Axis{NoAxis, AxisX},
		matrix: fixed(1/math.Sqrt2, 0, 1, 0, 1i, 1, 0, -1i, 0, 0, 1i, 0, 1, -1i, 0, 1, 0),
		parts:  []Gate{S.On(0), SX.On(1), CX.On(0, 1), X.On(0)}},
	Swap: {name: "swap", arity: 2, symmetric: true, inverse: Swap, matrix: permutation(0, 2, 1, 3),
		parts: []Gate{CX.On(0, 1), CX.On(1, 0), CX.On(0, 1)}},
	CCX: {name: "ccx", arity: 3, inverse: CCX, axes: [3]Axis{AxisZ, AxisZ, AxisX}, matrix: toffoli,
		parts: []Gate{
			H.On(2), CX.On(1, 2), Tdg.On(2), CX.On(0, 2), T.On(2), CX.On(1, 2), Tdg.On(2), CX.On(0, 2),
			T.On(1), T.On(2), H.On(2), CX.On(0, 1), T.On(0), Tdg.On(1), CX.On(0, 1),
		}},
	Margolus: {name: "margolus", arity: 3, inverse: Margolus, axes: onZZ, matrix: negated(toffoli, 6),
		parts: []Gate{
			SX.On(2), T.On(2), CX.On(0, 2), T.On(2), CX.On(1, 2), Tdg.On(2), CX.On(0, 2), Tdg.On(2), SXdg.On(2),
		},
		tilted: []Gate{tilt, CX.On(0, 2), tilt, CX.On(1, 2), untilt, CX.On(0, 2), untilt}},
}

// String returns the kind's OpenQASM name.
func (k Kind) String() string { return table[k].name }

// Arity returns how many qubits the kind acts on.
func (k Kind) Arity() int { return table[k].arity }

// cxCount returns how many CX the kind takes when lowered.
func (k Kind) cxCount() int {
	if k == CX {
		return 1
	}
	count := 0
	if k.Arity() > 1 {
		for _, part := range k.Parts() {
			count += part.Kind.cxCount()
		}
	}
	return count
}

// HasAngle reports whether the kind is a rotation. Two rotations of one kind on the same qubits add.
func (k Kind) HasAngle() bool { return table[k].angled }

// Symmetric reports whether the order of the kind's operands does not matter.
func (k Kind) Symmetric() bool { return table[k].symmetric }

// Axis returns the Pauli operator on the given operand that commutes with the kind, if any.
func (k Kind) Axis(operand int) Axis { return table[k].axes[operand] }

// Matrix returns the kind's unitary at angle theta, row by row.
func (k Kind) Matrix(theta float64) []complex128 { return table[k].matrix(theta) }

// Parts returns simpler gates that equal the kind up to global phase, on qubits 0, 1, … and with
// Parameter for its angle. It is nil for cx, rz, sx and x, which everything comes down to.
// The slice is shared, and must not be changed.
func (k Kind) Parts() []Gate { return table[k].parts }

// TiltedParts is Parts, but in cx and ry where the kind has such a form. In that form a swap of two
// of its qubits can come for free.
func (k Kind) TiltedParts() []Gate {
	if tilted := table[k].tilted; tilted != nil {
		return tilted
	}
	return k.Parts()
}

type matrixFunc = func(theta float64) []complex128

var toffoli = permutation(0, 1, 2, 7, 4, 5, 6, 3)

// phaseRow is the gate diag(1, exp(iπ·halfTurns)).
func phaseRow(name string, inverse Kind, halfTurns float64) row {
	return row{
		name: name, arity: 1, inverse: inverse, axes: onZ,
		matrix: func(float64) []complex128 { return phases(0, 1)(math.Pi * halfTurns) },
		parts:  []Gate{RZ.By(Radians(math.Pi*halfTurns), 0)},
	}
}

func fixed(scale complex128, entries ...complex128) matrixFunc {
	return func(float64) []complex128 {
		m := make([]complex128, len(entries))
		for i, entry := range entries {
			m[i] = scale * entry
		}
		return m
	}
}

// permutation takes basis state i to images[i].
func permutation(images ...int) matrixFunc {
	entries := make([]complex128, len(images)*len(images))
	for i, image := range images {
		entries[image*len(images)+i] = 1
	}
	return fixed(1, entries...)
}

// negated puts a sign on a basis state that the matrix leaves in place.
func negated(matrix matrixFunc, state int) matrixFunc {
	return func(theta float64) []complex128 {
		m := matrix(theta)
		m[state*(int(math.Sqrt(float64(len(m))))+1)] *= -1
		return m
	}
}

// phases is the diagonal exp(iθ·slopes[i]).
func phases(slopes ...float64) matrixFunc {
	return func(theta float64) []complex128 {
		m := make([]complex128, len(slopes)*len(slopes))
		for i, slope := range slopes {
			m[i*(len(slopes)+1)] = cmplx.Rect(1, slope*theta)
		}
		return m
	}
}

// rotation is exp(−iθP/2) for the Pauli matrix P with these entries.
func rotation(pauli ...complex128) matrixFunc {
	return func(theta float64) []complex128 {
		sin, cos := math.Sincos(theta / 2)
		m := fixed(complex(0, -sin), pauli...)(0)
		m[0] += complex(cos, 0)
		m[3] += complex(cos, 0)
		return m
	}
}
