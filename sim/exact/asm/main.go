// Command asm writes the vector kernels of package exact. It is a module of its own, so that
// building qwoac does not need avo. Each kernel mirrors its Go twin in ../kernels.go, operation
// for operation.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These follow ../kernels.go.
const (
	lanes        = 8
	vectorShift  = 6
	rowShift     = 7
	vectorBytes  = 1 << vectorShift
	rowBytes     = 1 << rowShift
	maxButterfly = 5
	seriesTerms  = 22
)

func main() {
	ConstraintExpr("!purego")
	for _, set := range []isa{avx2, avx512} {
		set.transform()
		set.swap()
		set.transpose()
		set.mix()
		set.phase()
		set.weigh()
		set.swapBack()
		set.mixSlope()
		set.phaseSlope()
	}
	Generate()
}

func (set isa) transform() {
	set.function("transform", "rows []byte, p []uint32, constants []float64")
	rows, constants := base("rows"), base("constants")
	p, end := span("p", 4)
	size, c := GP64(), GP64()
	Label("next")
	CMPQ(p, end)
	JAE(LabelRef("done"))
	MOVBQZX(Mem{Base: p}, size)
	MOVL(Mem{Base: p}, c.As32())
	SHRL(Imm(8), c.As32())
	LEAQ(Mem{Base: constants, Index: c, Scale: 8}, c)
	constant := func(i int) reg.VecVirtual { return set.broadcast(Mem{Base: c, Disp: 8 * i}) }
	for n := 1; n <= maxButterfly; n++ {
		larger := fmt.Sprint("above", n)
		if n < maxButterfly {
			CMPQ(size, Imm(uint64(n)))
			JNE(LabelRef(larger))
		}
		operands := make([]Mem, n)
		for i := range operands {
			operands[i] = element(rows, Mem{Base: p, Disp: 4 + 4*i}, rowShift)
		}
		for _, part := range set.parts() {
			in := set.loadAll(operands, part)
			if n == 1 {
				set.times(in[0], constant(0), constant(1)).store(operands[0].Offset(part))
				continue
			}
			for i, to := range operands {
				out, weight := set.newPair(), constant(i*n)
				VMULPD(weight, in[0].re, out.re)
				VMULPD(weight, in[0].im, out.im)
				for j := 1; j < n; j++ {
					weight = constant(i*n + j)
					VFMADD231PD(weight, in[j].re, out.re)
					VFMADD231PD(weight, in[j].im, out.im)
				}
				out.store(to.Offset(part))
			}
		}
		ADDQ(Imm(uint64(4+4*n)), p)
		JMP(LabelRef("next"))
		Label(larger)
	}
	Label("done")
	finish()
}

func (set isa) swap() {
	set.function("swap", "rows []byte, pairs []uint64, cos, sin float64")
	rows, cos, sin := base("rows"), set.argument("cos"), set.argument("sin")
	pairs, end := span("pairs", 8)
	loop("pair", pairs, end, 8, func() {
		operands := []Mem{element(rows, Mem{Base: pairs}, rowShift), element(rows, Mem{Base: pairs, Disp: 4}, rowShift)}
		for _, part := range set.parts() {
			set.turn(set.loadAll(operands, part), operands, part, cos, sin)
		}
	})
	finish()
}

// turn stores the partial swap of two rows.
func (set isa) turn(in []pair, to []Mem, part int, cos, sin reg.VecVirtual) {
	a := set.times(pair{in[1].im, in[0].re}, cos, sin)
	b := set.times(pair{in[0].im, in[1].re}, cos, sin)
	pair{a.im, b.re}.store(to[0].Offset(part))
	pair{b.im, a.re}.store(to[1].Offset(part))
}

func (set isa) transpose() {
	set.function("transpose", "to, from []byte, toStride, fromStride, tiles int")
	to, from, toStride, fromStride := base("to"), base("from"), integer("toStride"), integer("fromStride")
	SHLQ(Imm(rowShift), toStride)
	SHLQ(Imm(rowShift), fromStride)
	loop("tile", zero(), integer("tiles"), 1, func() {
		// Tiles lie too far apart for the processor to foresee.
		for line := 0; line < lanes*rowBytes; line += vectorBytes {
			PREFETCHT0(Mem{Base: from, Index: fromStride, Scale: 2, Disp: line})
			PREFETCHT0(Mem{Base: to, Index: toStride, Scale: 2, Disp: line})
		}
		for _, half := range []int{0, vectorBytes} {
			for i := 0; i < lanes; i += set.width {
				for j := 0; j < lanes; j += set.width {
					square := make([]reg.VecVirtual, set.width)
					for k := range square {
						square[k] = set.load(Mem{Base: from, Disp: (i+k)*rowBytes + half + 8*j})
					}
					for k, v := range set.transposed(square) {
						VMOVUPD(v, Mem{Base: to, Disp: (j+k)*rowBytes + half + 8*i})
					}
				}
			}
		}
		ADDQ(toStride, to)
		ADDQ(fromStride, from)
	})
	finish()
}

// transposed takes log₂(width) rounds. The first works within 128-bit pieces, and each of the
// others deals the even pieces of two registers to one, and their odd pieces to another.
func (set isa) transposed(square []reg.VecVirtual) []reg.VecVirtual {
	for gap := 1; gap < set.width; gap *= 2 {
		for i := range square {
			if i&gap != 0 {
				continue
			}
			a, b, even, odd := square[i], square[i+gap], set.register(), set.register()
			switch {
			case gap == 1:
				VUNPCKLPD(b, a, even)
				VUNPCKHPD(b, a, odd)
			case set.width == 4:
				VPERM2F128(Imm(0x20), b, a, even)
				VPERM2F128(Imm(0x31), b, a, odd)
			default:
				VSHUFF64X2(Imm(0x88), b, a, even)
				VSHUFF64X2(Imm(0xdd), b, a, odd)
			}
			square[i], square[i+gap] = even, odd
		}
	}
	return square
}

func (set isa) mix() {
	set.function("mix", "rows []byte, stars []uint64, vehicles int, re, im float64")
	rows, vehicles, re, im := base("rows"), integer("vehicles"), set.argument("re"), set.argument("im")
	stars, end := span("stars", 8)
	eachSet := func(name string, body func(first, stride reg.Register)) {
		loop(name+"_star", stars, end, 8, func() {
			first, stride := GP64(), GP64()
			LEAQ(element(rows, Mem{Base: stars}, rowShift), first)
			MOVL(Mem{Base: stars, Disp: 4}, stride.As32())
			SHLQ(Imm(rowShift), stride)
			loop(name+"_set", first, address(Mem{Base: first, Index: stride, Scale: 1}), rowBytes, func() { body(first, stride) })
		})
		finish()
	}
	// Small fleets stay in registers.
	for n := 2; n <= 4; n++ {
		larger := fmt.Sprint("above", n)
		CMPQ(vehicles, Imm(uint64(n)))
		JNE(LabelRef(larger))
		eachSet(fmt.Sprint("fleet", n), func(first, stride reg.Register) {
			operands := []Mem{{Base: first}}
			for k := 1; k < n; k++ {
				operands = append(operands, Mem{Base: address(operands[k-1].Idx(stride, 1))})
			}
			for _, part := range set.parts() {
				in := set.loadAll(operands, part)
				sum := in[0]
				for _, x := range in[1:] {
					sum = set.newPair().sum(sum, x)
				}
				sum = set.times(sum, re, im)
				for k, x := range in {
					x.sum(x, sum).store(operands[k].Offset(part))
				}
			}
		})
		Label(larger)
	}
	eachSet("any", func(first, stride reg.Register) {
		for _, part := range set.parts() {
			at := Mem{Base: address(Mem{Base: first, Disp: part})}
			sum, k := set.loadPair(at), GP64()
			MOVQ(U32(1), k)
			loop(fmt.Sprint("collect", part), k, vehicles, 1, func() {
				ADDQ(stride, at.Base)
				sum.sum(sum, set.loadPair(at))
			})
			share := set.times(sum, re, im)
			loop(fmt.Sprint("spread", part), zero(), vehicles, 1, func() {
				x := set.loadPair(at)
				x.sum(x, share).store(at)
				SUBQ(stride, at.Base)
			})
		}
	})
}

func (set isa) phase() {
	set.function("phase", pricedRows+", turns float64")
	turns := set.argument("turns")
	term := func(k int) reg.VecVirtual { return set.broadcast(NewDataAddr(Symbol{Name: "·halfTurn"}, 8*k)) }
	set.eachPricedRow(func(at Mem, x reg.VecVirtual) {
		whole, square := set.register(), set.register()
		VMULPD(turns, x, x)
		set.round(Imm(toNearestEven), x, whole)
		VSUBPD(whole, x, x)
		VMULPD(x, x, square)
		half := pair{term(seriesTerms - 2), term(seriesTerms - 1)}
		for k := seriesTerms - 4; k >= 0; k -= 2 {
			VFMADD213PD(term(k), square, half.re)
			VFMADD213PD(term(k+1), square, half.im)
		}
		VMULPD(x, half.im, half.im)
		full := set.times(half, half.re, half.im)
		set.times(set.loadPair(at), full.re, full.im).store(at)
	})
}

func (set isa) weigh() {
	set.function("weigh", pricedRows)
	set.eachPricedRow(func(at Mem, cost reg.VecVirtual) {
		x := set.loadPair(at)
		VMULPD(x.re, x.re, x.re)
		VFMADD231PD(x.im, x.im, x.re)
		pair{x.re, cost}.store(at)
	})
}

const pricedRows = "rows, price []byte, terms []uint32, width int"

// eachPricedRow emits a function that gives the body each part of each row, with its cost.
func (set isa) eachPricedRow(body func(at Mem, cost reg.VecVirtual)) {
	rows, end := span("rows", rowBytes)
	price, terms, width := base("price"), base("terms"), integer("width")
	loop("row", rows, end, rowBytes, func() {
		costs := set.nextCost(price, terms, width)
		for i, part := range set.parts() {
			body(Mem{Base: rows, Disp: part}, costs[i])
		}
	})
	finish()
}

// nextCost returns the parts of the sum of the next width terms, and moves terms past them.
func (set isa) nextCost(price, terms, width reg.Register) (costs []reg.VecVirtual) {
	lastTerm := address(Mem{Base: terms, Index: width, Scale: 4})
	first := element(price, Mem{Base: terms}, vectorShift)
	for _, part := range set.parts() {
		costs = append(costs, set.load(first.Offset(part)))
	}
	ADDQ(Imm(4), terms)
	loop("term", terms, lastTerm, 4, func() {
		next := element(price, Mem{Base: terms}, vectorShift)
		for i, part := range set.parts() {
			VADDPD(next.Offset(part), costs[i], costs[i])
		}
	})
	return costs
}
