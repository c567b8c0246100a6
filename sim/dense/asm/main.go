// Command asm writes the vector kernels of package dense, whose twins in ../kernels.go say what they
// do. It is a module of its own, so that building qwoac does not need avo.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of the types in kernels.go, in bytes.
const (
	imaginary    = 64 // a vector's second half
	vectorShift  = 7  // log₂ of a vector's size
	weightsShift = 8
	moveWeight   = 1 << vectorShift

	walkCount    = 0
	walkPartner  = 8
	walkLaneFlip = 24
	walkCarries  = 32
)

// An isa is an instruction set, whose registers hold this many bytes.
type isa struct {
	name     string
	bytes    int
	register func() reg.VecVirtual
}

// counting is 0, 1, … 15 as 32-bit words: the permutation that moves nothing.
var counting Mem

func main() {
	ConstraintExpr("!purego")
	counting = GLOBL("counting", RODATA|NOPTR)
	for i := range 16 {
		DATA(4*i, U32(i))
	}
	for _, set := range []isa{{"AVX512", 64, ZMM}, {"AVX2", 32, YMM}} {
		set.mix("mixPairs", 2, set.load)
		set.mix("mixReal", 2, set.loadReal)
		set.mix("mixLanes", 1, set.load)
		set.scale()
		set.butterflies()
	}
	Generate()
}

// mix writes a kernel that updates one vector at each visit, or two.
func (set isa) mix(name string, sides int, loadWeight func(Mem) number) {
	TEXT(name+set.name, NOSPLIT, "func(block, table []byte, w *byte, first uint64)")
	w := beginWalk(Load(Param("first"), GP64()))
	order, halves := set.laneOrder(w.fields.Offset(walkLaneFlip), w.block)
	toVector, toEntry := shifted(w.fields.Offset(walkPartner), vectorShift), shifted(w.fields.Offset(walkPartner+8), weightsShift)

	Label("visit")
	vectors, entries := []Mem{element(w.block, w.vector, vectorShift)}, []Mem{element(w.table, w.entry, weightsShift)}
	if sides == 2 {
		vectors = append(vectors, vectors[0].Idx(xor(vectors[0].Index, toVector), 1))
		entries = append(entries, entries[0].Idx(xor(entries[0].Index, toEntry), 1))
	}
	var whole []number // where a register holds all eight lanes, each vector is loaded only once
	for side := 0; halves == nil && side < sides; side++ {
		whole = append(whole, set.load(vectors[side]))
	}
	var stores []func() // held back until every old value has been read
	for side, vector := range vectors {
		for part := 0; part < imaginary; part += set.bytes {
			var own, other number
			if partner := sides - 1 - side; halves == nil {
				own, other = whole[side], set.permute(order, whole[partner].re, whole[partner].im)
			} else {
				half := Mem{Base: halves[part/set.bytes]}.Idx(vectors[partner].Index, 1)
				own, other = set.load(vector.Offset(part)), set.permute(order, half, half.Offset(imaginary))
			}
			sum := set.product(loadWeight(entries[side].Offset(part)), own)
			sum.addProduct(loadWeight(entries[side].Offset(moveWeight+part)), other)
			stores = append(stores, func() { sum.store(vector.Offset(part)) })
		}
	}
	for _, store := range stores {
		store()
	}
	w.end()
}

// laneOrder returns the VPERMPS operand that flips lanes within a register. Where a register holds
// only four lanes, it also returns the address, in vector 0, of the four that each half draws on.
func (set isa) laneOrder(laneFlip Mem, block reg.Register) (order reg.VecVirtual, halves []reg.Register) {
	order = set.register()
	VPBROADCASTD(laneFlip, order)
	VPADDD(order, order, order) // a lane is two words
	if set.bytes == imaginary {
		VPXORD(counting, order, order)
		return order, nil
	}
	VPXOR(counting, order, order)
	low := GP64()
	MOVQ(laneFlip, low)
	ANDQ(Imm(4), low)
	SHLQ(Imm(3), low)
	high := xor(low, Imm(32))
	ADDQ(block, low)
	ADDQ(block, high)
	return order, []reg.Register{low, high}
}

func (set isa) scale() {
	TEXT("scale"+set.name, NOSPLIT, "func(block, table []byte, w *byte)")
	w := beginWalk(zero())
	Label("visit")
	vector, entry := element(w.block, w.vector, vectorShift), element(w.table, w.entry, vectorShift)
	for part := 0; part < imaginary; part += set.bytes {
		set.product(set.load(vector.Offset(part)), set.load(entry.Offset(part))).store(vector.Offset(part))
	}
	w.end()
}

func (set isa) butterflies() {
	TEXT("butterflies"+set.name, NOSPLIT, "func(table []byte, stride int)")
	table, length := Load(Param("table").Base(), GP64()), Load(Param("table").Len(), GP64())
	stride, i := Load(Param("stride"), GP64()), zero()
	Label("pair")
	low := element(table, i, vectorShift)
	ORQ(stride, i)
	high := element(table, i, vectorShift)
	for part := 0; part < imaginary; part += set.bytes {
		a, b := set.load(low.Offset(part)), set.load(high.Offset(part))
		set.product(a, b).store(low.Offset(part))
		conjugated := number{set.register(), set.register()}
		VMULPD(a.re, b.re, conjugated.re)
		VMULPD(a.im, b.re, conjugated.im)
		VFMADD231PD(a.im, b.im, conjugated.re)
		VFNMADD231PD(a.re, b.im, conjugated.im)
		conjugated.store(high.Offset(part))
	}
	INCQ(i)
	ORQ(stride, i)
	XORQ(stride, i)
	CMPQ(i, length)
	JLT(LabelRef("pair"))
	VZEROUPPER()
	RET()
}

// A walker is the registers of a loop over a walk, whose body starts at the label "visit".
type walker struct {
	fields                              Mem
	block, table, vector, entry, visits reg.Register
}

func beginWalk(entry reg.Register) walker {
	return walker{
		fields: Mem{Base: Load(Param("w"), GP64())},
		block:  Load(Param("block").Base(), GP64()),
		table:  Load(Param("table").Base(), GP64()),
		vector: zero(), entry: entry, visits: zero(),
	}
}

func (w walker) end() {
	digit := GP64()
	INCQ(w.visits)
	TZCNTQ(w.visits, digit) // without BMI1 this runs as BSF, to the same effect
	ADDQ(digit, digit)
	carry := w.fields.Offset(walkCarries).Idx(digit, 8)
	XORQ(carry, w.vector)
	XORQ(carry.Offset(8), w.entry)
	CMPQ(w.visits, w.fields.Offset(walkCount))
	JLT(LabelRef("visit"))
	VZEROUPPER()
	RET()
}

// A number is a register's worth of complex numbers. A left factor that is real has no im.
type number struct{ re, im reg.VecVirtual }

func (set isa) load(from Mem) number {
	n := number{set.register(), set.register()}
	VMOVUPD(from, n.re)
	VMOVUPD(from.Offset(imaginary), n.im)
	return n
}

func (set isa) loadReal(from Mem) number {
	n := number{re: set.register()}
	VMOVUPD(from, n.re)
	return n
}

func (set isa) permute(order, re, im Op) number {
	n := number{set.register(), set.register()}
	VPERMPS(re, order, n.re)
	VPERMPS(im, order, n.im)
	return n
}

func (n number) store(to Mem) {
	VMOVUPD(n.re, to)
	VMOVUPD(n.im, to.Offset(imaginary))
}

func (set isa) product(a, b number) number {
	n := number{set.register(), set.register()}
	VMULPD(a.re, b.re, n.re)
	VMULPD(a.re, b.im, n.im)
	n.addImaginaryProduct(a, b)
	return n
}

func (n number) addProduct(a, b number) {
	VFMADD231PD(a.re, b.re, n.re)
	VFMADD231PD(a.re, b.im, n.im)
	n.addImaginaryProduct(a, b)
}

func (n number) addImaginaryProduct(a, b number) {
	if a.im != nil {
		VFNMADD231PD(a.im, b.im, n.re)
		VFMADD231PD(a.im, b.re, n.im)
	}
}

func element(base, index reg.Register, shift uint64) Mem {
	return Mem{Base: base}.Idx(shifted(index, shift), 1)
}

func shifted(a Op, shift uint64) reg.Register {
	r := GP64()
	MOVQ(a, r)
	SHLQ(Imm(shift), r)
	return r
}

func xor(a reg.Register, b Op) reg.Register {
	sum := GP64()
	MOVQ(a, sum)
	XORQ(b, sum)
	return sum
}

func zero() reg.Register {
	r := GP64()
	XORQ(r, r)
	return r
}
