package exact

import "math"

// lanes is how many amplitudes every kernel handles side by side.
const lanes = 8

type vector [lanes]float64

func (v *vector) total() float64 { return v[0] + v[1] + v[2] + v[3] + (v[4] + v[5] + v[6] + v[7]) }

// row is one amplitude in each lane.
type row struct{ re, im vector }

func (r *row) at(lane int) complex128 { return complex(r.re[lane], r.im[lane]) }

func (r *row) set(lane int, z complex128) { r.re[lane], r.im[lane] = real(z), imag(z) }

func (r *row) probability(lane int) float64 {
	return math.FMA(r.im[lane], r.im[lane], r.re[lane]*r.re[lane])
}

// program is a list of instructions, each followed by the numbers of its rows. An instruction on
// one row multiplies it by a complex constant. One on several multiplies them by a real matrix.
type program []uint32

// maxButterfly is the most rows an instruction has: a shape of 11 boxes can grow in 5 ways.
const maxButterfly = 5

func instruction(rows, constant int) uint32 { return uint32(constant<<8 | rows) }

// operation undoes instruction.
func operation(word uint32) (rows, constant int) { return int(word & 0xff), int(word >> 8) }

// star stands for stride sets of K rows that differ at one position: the sets
// {first + i + k·stride for k < K} for i < stride.
type star struct{ first, stride uint32 }

// kernels are the inner loops. The versions in this file define them. The vector versions do the
// same operations in the same order, so they agree to the last bit, but check no bounds.
type kernels struct {
	name       string
	transform  func(rows []row, p program, constants []float64)
	swap       func(rows []row, pairs [][2]uint32, cos, sin float64)
	transpose  func(to, from []row, toStride, fromStride, tiles int)
	mix        func(rows []row, stars []star, vehicles int, re, im float64)
	phase      func(rows []row, price []vector, terms []uint32, width int, turns float64)
	weigh      func(rows []row, price []vector, terms []uint32, width int)
	swapBack   func(bra, ket []row, pairs [][2]uint32, cos, sin, weight float64, sum *vector)
	mixSlope   func(bra, ket []row, stars []star, weights []float64, vehicles int, sum *vector)
	phaseSlope func(bra, ket []row, price []vector, terms []uint32, width int, weights []float64, sum *vector)
}

var portable = kernels{"Go", transformGo, swapGo, transposeGo, mixGo, phaseGo, weighGo, swapBackGo, mixSlopeGo, phaseSlopeGo}

// kernel is the fastest set that this processor runs.
var kernel = supportedKernels()[0]

// transformGo runs a program.
func transformGo(rows []row, p program, constants []float64) {
	var in [maxButterfly]row
	for len(p) > 0 {
		size, constant := operation(p[0])
		c, operands := constants[constant:], p[1:1+size]
		p = p[1+size:]
		if size == 1 {
			x := &rows[operands[0]]
			for l := range lanes {
				x.re[l], x.im[l] = times(x.re[l], x.im[l], c[0], c[1])
			}
			continue
		}
		for j, r := range operands {
			in[j] = rows[r]
		}
		for i, r := range operands {
			out, weights := &rows[r], c[i*size:][:size]
			for l := range lanes {
				re, im := weights[0]*in[0].re[l], weights[0]*in[0].im[l]
				for j := 1; j < len(weights); j++ {
					re, im = math.FMA(weights[j], in[j].re[l], re), math.FMA(weights[j], in[j].im[l], im)
				}
				out.re[l], out.im[l] = re, im
			}
		}
	}
}

// times multiplies two complex numbers.
func times(re, im, cos, sin float64) (float64, float64) {
	return math.FMA(-sin, im, cos*re), math.FMA(sin, re, cos*im)
}

// swapGo applies cos − i·sin·SWAP to each pair of rows.
func swapGo(rows []row, pairs [][2]uint32, cos, sin float64) {
	for _, pair := range pairs {
		x, y := &rows[pair[0]], &rows[pair[1]]
		for l := range lanes {
			y.im[l], x.re[l] = times(y.im[l], x.re[l], cos, sin)
			x.im[l], y.re[l] = times(x.im[l], y.re[l], cos, sin)
		}
	}
}

// transposeGo copies tiles of eight rows, exchanging rows with lanes. The strides are the
// distances between tiles, in rows.
func transposeGo(to, from []row, toStride, fromStride, tiles int) {
	for t := range tiles {
		out, in := (*[lanes]row)(to[t*toStride:]), (*[lanes]row)(from[t*fromStride:])
		for i := range lanes {
			for j := range lanes {
				out[i].re[j], out[i].im[j] = in[j].re[i], in[j].im[i]
			}
		}
	}
}

// mixGo adds (re + i·im) times the sum of each set of rows to all the rows of the set.
func mixGo(rows []row, stars []star, vehicles int, re, im float64) {
	for _, s := range stars {
		stride := int(s.stride)
		for i := range stride {
			set := rows[int(s.first)+i:]
			sum := sumOfSet(set, stride, vehicles)
			for l := range lanes {
				sum.re[l], sum.im[l] = times(sum.re[l], sum.im[l], re, im)
			}
			for k := range vehicles {
				set[k*stride].add(&sum)
			}
		}
	}
}

func sumOfSet(set []row, stride, vehicles int) row {
	sum := set[0]
	for k := 1; k < vehicles; k++ {
		sum.add(&set[k*stride])
	}
	return sum
}

func (r *row) add(o *row) {
	for l := range lanes {
		r.re[l] += o.re[l]
		r.im[l] += o.im[l]
	}
}

// halfTurn holds the Taylor series of cos πx and sin πx, interleaved: entry k goes with xᵏ. For
// |x| ≤ ½ the terms left out are below 2e-17.
var halfTurn = func() (series [22]float64) {
	term := 1.0
	for k := range series {
		series[k] = term
		term *= math.Pi / float64(k+1)
		if k%2 == 1 {
			term = -term
		}
	}
	return series
}()

// phaseGo multiplies each row by exp(2πi·turns·cost), where its cost is the sum of the prices of
// its width terms.
func phaseGo(rows []row, price []vector, terms []uint32, width int, turns float64) {
	for i := range rows {
		r := &rows[i]
		for l, cost := range total(price, terms[i*width:][:width]) {
			x := float64(cost * turns) // the conversion forbids fusing with the next line
			x -= math.RoundToEven(x)
			square, cos, sin := x*x, halfTurn[len(halfTurn)-2], halfTurn[len(halfTurn)-1]
			for k := len(halfTurn) - 4; k >= 0; k -= 2 {
				cos, sin = math.FMA(cos, square, halfTurn[k]), math.FMA(sin, square, halfTurn[k+1])
			}
			sin *= x
			cos, sin = times(cos, sin, cos, sin)
			r.re[l], r.im[l] = times(r.re[l], r.im[l], cos, sin)
		}
	}
}

// weighGo overwrites each amplitude with its probability, in re, and its cost, in im.
func weighGo(rows []row, price []vector, terms []uint32, width int) {
	for i := range rows {
		r := &rows[i]
		for l := range lanes {
			r.re[l] = r.probability(l)
		}
		r.im = total(price, terms[i*width:][:width])
	}
}

func total(price []vector, terms []uint32) vector {
	sum := price[terms[0]]
	for _, t := range terms[1:] {
		for l := range lanes {
			sum[l] += price[t][l]
		}
	}
	return sum
}

// cross returns Im(conj(bra)·ket) in one lane.
func cross(bra, ket *row, lane int) float64 {
	return math.FMA(-bra.im[lane], ket.re[lane], bra.re[lane]*ket.im[lane])
}

// swapBackGo adds weight·Im⟨bra|SWAP|ket⟩ to sum, lane by lane, and does swapGo to both.
func swapBackGo(bra, ket []row, pairs [][2]uint32, cos, sin, weight float64, sum *vector) {
	for i, pair := range pairs {
		x, y := pair[0], pair[1]
		for l := range lanes {
			sum[l] = math.FMA(weight, cross(&bra[x], &ket[y], l)+cross(&bra[y], &ket[x], l), sum[l])
		}
		swapGo(bra, pairs[i:i+1], cos, sin)
		swapGo(ket, pairs[i:i+1], cos, sin)
	}
}

// mixSlopeGo adds Im⟨bra|J|ket⟩ for each set of rows to sum, lane by lane and times the weight of its
// star. J is the matrix of all ones.
func mixSlopeGo(bra, ket []row, stars []star, weights []float64, vehicles int, sum *vector) {
	for i, s := range stars {
		for first := s.first; first < s.first+s.stride; first++ {
			left, right := sumOfSet(bra[first:], int(s.stride), vehicles), sumOfSet(ket[first:], int(s.stride), vehicles)
			for l := range lanes {
				sum[l] = math.FMA(weights[i], cross(&left, &right, l), sum[l])
			}
		}
	}
}

// phaseSlopeGo adds Im⟨bra|C|ket⟩ for each row of ket to sum, lane by lane and times the row's weight.
// The costs are those of phaseGo.
func phaseSlopeGo(bra, ket []row, price []vector, terms []uint32, width int, weights []float64, sum *vector) {
	for i := range ket {
		for l, cost := range total(price, terms[i*width:][:width]) {
			sum[l] = math.FMA(weights[i]*cost, cross(&bra[i], &ket[i], l), sum[l])
		}
	}
}
