package equal

import (
	"math"
	"math/cmplx"
)

// single and double are unitaries on one and two qubits, row by row, with the first qubit lowest.
type (
	single [4]complex128
	double [16]complex128
)

var (
	singleIdentity = single{1, 0, 0, 1}
	doubleIdentity = double{0: 1, 5: 1, 10: 1, 15: 1}
)

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// after returns the product u·first.
func (u single) after(first single) single {
	return single{
		u[0]*first[0] + u[1]*first[2], u[0]*first[1] + u[1]*first[3],
		u[2]*first[0] + u[3]*first[2], u[2]*first[1] + u[3]*first[3],
	}
}

// nearestUnitary returns the unitary factor of u's polar form, or the identity if u has none.
// For a 2 × 2 matrix that is u plus its cofactors' conjugates, turned by its determinant's phase.
func (u single) nearestUnitary() single {
	turn := complex(1, 0)
	if determinant := u[0]*u[3] - u[1]*u[2]; norm(determinant) > 0 {
		turn = determinant * complex(1/math.Sqrt(norm(determinant)), 0)
	}
	a, b := u[0]+turn*cmplx.Conj(u[3]), u[1]-turn*cmplx.Conj(u[2])
	length := math.Sqrt(norm(a) + norm(b))
	if !(length > 0) {
		return singleIdentity
	}
	a, b = a*complex(1/length, 0), b*complex(1/length, 0)
	return single{a, b, -turn * cmplx.Conj(b), turn * cmplx.Conj(a)}
}

func conjugate(entries []complex128) {
	for i, entry := range entries {
		entries[i] = cmplx.Conj(entry)
	}
}

// A matrix on k qubits is also a vector on 2k index bits: its column's, then its row's. A gate on
// row bits multiplies it from the left, and a conjugated gate on column bits by the inverse from
// the right.

// applySingle applies u to one index bit.
func applySingle(entries []complex128, u *single, bit int) {
	for i := range len(entries) / 2 {
		i = widen(i, bit)
		x, y := entries[i], entries[i|1<<bit]
		entries[i], entries[i|1<<bit] = u[0]*x+u[1]*y, u[2]*x+u[3]*y
	}
}

// applyDouble applies u to two index bits.
func applyDouble(entries []complex128, u *double, first, second int) {
	for i := range len(entries) / 4 {
		at := corners(i, first, second)
		a, b, c, d := entries[at[0]], entries[at[1]], entries[at[2]], entries[at[3]]
		for row, index := range at {
			entries[index] = u[4*row]*a + u[4*row+1]*b + u[4*row+2]*c + u[4*row+3]*d
		}
	}
}

// widen makes room for a 0 at one bit of an index.
func widen(index, bit int) int { return index>>bit<<(bit+1) | index&(1<<bit-1) }

// corners returns the four indices that have the bits of rest, and any values at two more bits.
func corners(rest, first, second int) [4]int {
	i := widen(widen(rest, min(first, second)), max(first, second))
	return [4]int{i, i | 1<<first, i | 1<<second, i | 1<<first | 1<<second}
}

// peel writes a unitary as u ⊗ rest, with u from one column bit to one row bit. It fills in rest and
// returns the Frobenius norm of what that leaves out, which bounds the error on any state. It gives
// up, and returns +Inf, as soon as that is sure to pass the tolerance.
//
// Pivot is the index of the largest entry, around which u stands out most clearly.
func peel(entries, rest []complex128, pivot, column, row int, tolerance float64) (u single, dropped float64) {
	pivot &^= 1<<column | 1<<row
	u = single{entries[pivot], entries[pivot|1<<column], entries[pivot|1<<row], entries[pivot|1<<column|1<<row]}.nearestUnitary()
	var squares float64
	for i := range rest {
		at := corners(i, column, row)
		var sum complex128
		for k, index := range at {
			sum += cmplx.Conj(u[k]) * entries[index]
		}
		rest[i] = sum * 0.5
		for k, index := range at {
			squares += norm(entries[index] - u[k]*rest[i])
		}
		if !(squares <= tolerance*tolerance) {
			return u, math.Inf(1)
		}
	}
	return u, math.Sqrt(squares)
}

func largestEntry(entries []complex128) (index int) {
	var largest float64
	for i, entry := range entries {
		if size := norm(entry); size > largest {
			index, largest = i, size
		}
	}
	return index
}
