package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is what differs between the instruction sets.
type isa struct {
	name     string
	width    int // lanes in a register
	register func() reg.VecVirtual
	round    func(mode, from, to Op)
}

var (
	avx2   = isa{"AVX2", 4, YMM, VROUNDPD}
	avx512 = isa{"AVX512", 8, ZMM, func(mode, from, to Op) { VRNDSCALEPD(mode, from, to) }}
)

const toNearestEven = 8 // and without raising the inexact flag

// function starts a kernel. Its parameters need only the names and sizes of the real ones.
func (set isa) function(name, parameters string) {
	TEXT(name+set.name, NOSPLIT, "func("+parameters+")")
}

func finish() {
	VZEROUPPER()
	RET()
}

// parts returns the offsets of the registers that make up a vector.
func (set isa) parts() (offsets []int) {
	for lane := 0; lane < lanes; lane += set.width {
		offsets = append(offsets, 8*lane)
	}
	return offsets
}

func (set isa) load(at Mem) reg.VecVirtual {
	v := set.register()
	VMOVUPD(at, v)
	return v
}

func (set isa) broadcast(at Mem) reg.VecVirtual {
	v := set.register()
	VBROADCASTSD(at, v)
	return v
}

// argument returns a float64 parameter in every lane.
func (set isa) argument(name string) reg.VecVirtual {
	parameter, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return set.broadcast(parameter.Addr)
}

// pair is a complex number in each lane.
type pair struct{ re, im reg.VecVirtual }

func (set isa) newPair() pair { return pair{set.register(), set.register()} }

func (set isa) loadPair(at Mem) pair { return pair{set.load(at), set.load(at.Offset(vectorBytes))} }

func (set isa) loadAll(rows []Mem, part int) (pairs []pair) {
	for _, at := range rows {
		pairs = append(pairs, set.loadPair(at.Offset(part)))
	}
	return pairs
}

func (p pair) store(at Mem) {
	VMOVUPD(p.re, at)
	VMOVUPD(p.im, at.Offset(vectorBytes))
}

// sum sets p to a + b.
func (p pair) sum(a, b pair) pair {
	VADDPD(b.re, a.re, p.re)
	VADDPD(b.im, a.im, p.im)
	return p
}

func (set isa) times(x pair, cos, sin reg.VecVirtual) pair {
	product := set.newPair()
	VMULPD(cos, x.re, product.re)
	VMULPD(cos, x.im, product.im)
	VFNMADD231PD(sin, x.im, product.re)
	VFMADD231PD(sin, x.re, product.im)
	return product
}

func integer(name string) reg.Register { return Load(Param(name), GP64()) }

func base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

// span returns where a slice starts and ends.
func span(name string, elementBytes int) (start, end reg.Register) {
	start, end = base(name), Load(Param(name).Len(), GP64())
	IMUL3Q(U32(elementBytes), end, end)
	ADDQ(start, end)
	return start, end
}

// element returns the place in an array that a 32-bit index in memory names.
func element(array reg.Register, index Mem, shift uint64) Mem {
	offset := GP64()
	MOVL(index, offset.As32())
	SHLQ(Imm(shift), offset)
	return Mem{Base: array, Index: offset, Scale: 1}
}

func address(m Mem) reg.Register {
	r := GP64()
	LEAQ(m, r)
	return r
}

func zero() reg.Register {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

// loop emits: for ; i < end; i += step { body }.
func loop(name string, i, end reg.Register, step int, body func()) {
	JMP(LabelRef(name + "_test"))
	Label(name)
	body()
	ADDQ(U32(step), i)
	Label(name + "_test")
	CMPQ(i, end)
	JB(LabelRef(name))
}
