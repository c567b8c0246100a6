package synth

import (
	"fmt"
	"math/bits"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// drawGadget takes a block from 0 to the uniform superposition of the codes up to m.
func drawGadget(m int) *circuit.Block {
	size := bits.Len(uint(m))
	block := gadget(fmt.Sprint("draw_", m), fmt.Sprintf("from 0 to the uniform superposition of codes 0 to %d", m), size, func(b *logic.Builder) {
		addUniform(b, logic.Span(0, size), m+1)
	})
	block.Part = "draw"
	return block
}

// relabelGadget applies the shears of round m to a block, given the one that was drawn.
func relabelGadget(m int) *circuit.Block {
	size := bits.Len(uint(m))
	drawn, code := logic.Span(0, size), logic.Span(size, size)
	doc := fmt.Sprintf("permute the codes of the second block so that %d would become the first block's", m)
	block := gadget(fmt.Sprint("relabel_", m), doc, 2*size, func(b *logic.Builder) {
		b.Around(func() { b.XorConst(code, -1) }, func() {
			for _, s := range ansatz.Shears(m) {
				switch {
				case s.If == ansatz.Always:
					b.CX(code[s.From], code[s.To])
				case s.From == ansatz.Always:
					// An x on the drawn bit would do too. But it leaves the drawn state as it is, so a checker
					// could not tell which step it belongs to.
					b.CX(drawn[s.If], code[s.To])
					b.XorConst(code, s.Is<<s.To)
				default:
					b.Around(func() { b.XorConst(drawn, s.Is<<s.If) }, func() { b.Toffoli(code[s.From], drawn[s.If], code[s.To]) })
				}
			}
		})
	})
	block.Part = "relabel"
	return block
}
