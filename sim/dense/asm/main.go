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
		set.mix("mixPairs", 2)
		set.mix("mixLanes", 1)
		set.scale()
		set.butterflies()
	}
	Generate()
}

// mix writes a kernel that updates one vector at each visit, or two.
func (set isa) mix(name string, sides int) {
	TEXT(name+set.name, NOSPLIT, "func(block, table []byte, w *byte, first uint64)")
	w := beginWalk(Load(Param("first"), GP64()))
	order, otherHalf := set.laneOrder(w.fields.Offset(walkLaneFlip))

	Label("visit")
	vectors, entries := []Mem{element(w.block, w.vector, vectorShift)}, []Mem{element(w.table, w.entry, weightsShift)}
	if sides == 2 {
		vectors = append(vectors, element(w.block, xor(w.vector, w.fields.Offset(walkPartner)), vectorShift))
		entries = append(entries, element(w.table, xor(w.entry, w.fields.Offset(walkPartner+8)), weightsShift))
	}
	var stores []func() // held back until every old value has been read
	for side, own := range vectors {
		for part := 0; part < imaginary; part += set.bytes {
			other := vectors[sides-1-side]
			if otherHalf != nil {
				other.Index, other.Scale = otherHalf[part/set.bytes], 1
			}
			sum := set.product(set.load(entries[side].Offset(part)), set.load(own.Offset(part)))
			moved := number{set.register(), set.register()}
			VPERMPS(other, order, moved.re)
			VPERMPS(other.Offset(imaginary), order, moved.im)
			sum.addProduct(set.load(entries[side].Offset(moveWeight+part)), moved)
			stores = append(stores, func() { sum.store(own.Offset(part)) })
		}
	}
	for _, store := range stores {
		store()
	}
	w.end()
}

// laneOrder returns the VPERMPS operand that flips lanes within a register. Where a register holds
// only four lanes, it also returns the offset of the four that each half takes its values from.
func (set isa) laneOrder(laneFlip Mem) (order reg.VecVirtual, otherHalf []reg.Register) {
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
	return order, []reg.Register{low, xor(low, Imm(32))}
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

// A number is a register's worth of complex numbers.
type number struct{ re, im reg.VecVirtual }

func (set isa) load(from Mem) number {
	n := number{set.register(), set.register()}
	VMOVUPD(from, n.re)
	VMOVUPD(from.Offset(imaginary), n.im)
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
	VFNMADD231PD(a.im, b.im, n.re)
	VFMADD231PD(a.im, b.re, n.im)
	return n
}

func (n number) addProduct(a, b number) {
	VFMADD231PD(a.re, b.re, n.re)
	VFMADD231PD(a.re, b.im, n.im)
	VFNMADD231PD(a.im, b.im, n.re)
	VFMADD231PD(a.im, b.re, n.im)
}

func element(base, index reg.Register, shift uint64) Mem {
	address := GP64()
	MOVQ(index, address)
	SHLQ(Imm(shift), address)
	ADDQ(base, address)
	return Mem{Base: address}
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
