package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// cross returns Im(conj(bra)·ket).
func (set isa) cross(bra, ket pair) reg.VecVirtual {
	product := set.register()
	VMULPD(ket.im, bra.re, product)
	VFNMADD231PD(ket.re, bra.im, product)
	return product
}

// summing emits a function whose body adds to the parts of its parameter sum, held in registers.
func (set isa) summing(body func(sums []reg.VecVirtual)) {
	var sums []reg.VecVirtual
	at := Mem{Base: integer("sum")}
	for _, part := range set.parts() {
		sums = append(sums, set.load(at.Offset(part)))
	}
	body(sums)
	for i, part := range set.parts() {
		VMOVUPD(sums[i], at.Offset(part))
	}
	finish()
}

func (set isa) swapBack() {
	set.function("swapBack", "bra, ket []byte, pairs []uint64, cos, sin, weight float64, sum *byte")
	bra, ket, cos, sin := base("bra"), base("ket"), set.argument("cos"), set.argument("sin")
	pairs, end := span("pairs", 8)
	set.summing(func(sums []reg.VecVirtual) {
		loop("pair", pairs, end, 8, func() {
			x, y := element(bra, Mem{Base: pairs}, rowShift), element(bra, Mem{Base: pairs, Disp: 4}, rowShift)
			bras, kets := []Mem{x, y}, []Mem{x, y}
			kets[0].Base, kets[1].Base = ket, ket
			for i, part := range set.parts() {
				left, right := set.loadAll(bras, part), set.loadAll(kets, part)
				product := set.cross(left[0], right[1])
				VADDPD(set.cross(left[1], right[0]), product, product)
				VFMADD231PD(set.argument("weight"), product, sums[i])
				set.turn(left, bras, part, cos, sin)
				set.turn(right, kets, part, cos, sin)
			}
		})
	})
}

func (set isa) mixSlope() {
	set.function("mixSlope", "bra, ket []byte, stars []uint64, weights []float64, vehicles int, sum *byte")
	bra, ket, weights, vehicles := base("bra"), base("ket"), base("weights"), integer("vehicles")
	stars, end := span("stars", 8)
	// both returns each part of the bra's row at an offset, and after each the same part of the ket's.
	both := func(offset reg.Register) (places []Mem) {
		for _, part := range set.parts() {
			places = append(places, Mem{Base: bra, Index: offset, Scale: 1, Disp: part}, Mem{Base: ket, Index: offset, Scale: 1, Disp: part})
		}
		return places
	}
	set.summing(func(sums []reg.VecVirtual) {
		loop("star", stars, end, 8, func() {
			first, stride := element(bra, Mem{Base: stars}, rowShift).Index, element(bra, Mem{Base: stars, Disp: 4}, rowShift).Index
			weight := set.broadcast(Mem{Base: weights})
			ADDQ(Imm(8), weights)
			loop("set", first, address(Mem{Base: first, Index: stride, Scale: 1}), rowBytes, func() {
				totals, at, k := set.loadAll(both(first), 0), address(Mem{Base: first}), GP64()
				MOVQ(U32(1), k)
				loop("collect", k, vehicles, 1, func() {
					ADDQ(stride, at)
					for i, place := range both(at) {
						totals[i].sum(totals[i], set.loadPair(place))
					}
				})
				for i, sum := range sums {
					VFMADD231PD(weight, set.cross(totals[2*i], totals[2*i+1]), sum)
				}
			})
		})
	})
}

func (set isa) phaseSlope() {
	set.function("phaseSlope", "bra, ket, price []byte, terms []uint32, width int, weights []float64, sum *byte")
	bra, price, terms, width, weights := base("bra"), base("price"), base("terms"), integer("width"), base("weights")
	ket, end := span("ket", rowBytes)
	set.summing(func(sums []reg.VecVirtual) {
		loop("row", ket, end, rowBytes, func() {
			costs, weight := set.nextCost(price, terms, width), set.broadcast(Mem{Base: weights})
			for i, part := range set.parts() {
				VMULPD(weight, costs[i], costs[i])
				VFMADD231PD(costs[i], set.cross(set.loadPair(Mem{Base: bra, Disp: part}), set.loadPair(Mem{Base: ket, Disp: part})), sums[i])
			}
			ADDQ(U32(rowBytes), bra)
			ADDQ(Imm(8), weights)
		})
	})
}
