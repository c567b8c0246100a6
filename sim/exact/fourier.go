package exact

import (
	"math"
	"slices"
)

const (
	leafLevel = 5   // blocks of 5! rows fit the first-level cache
	batchRows = 128 // and so do this many scattered rows
)

// fourier is the true transposition walk, compiled for the transform kernel. Level m takes the
// transforms of m blocks of (m−1)! rows to the transform of their m! rows. The levels up to
// leafLevel are joined into one program, and the top level is joined with the phases and with
// its own inverse.
type fourier struct {
	n                 int
	forward, backward []program // by level
	constants         []float64 // the phase of each eigenvalue, then the matrices
	matrixAt          map[shape]int
}

// module is the rows that hold one copy of a representation, by tableau number.
type module []uint32

func newFourier(n int) *fourier {
	f := &fourier{
		n: n, forward: make([]program, n+1), backward: make([]program, n+1),
		constants: make([]float64, 2*(2*pairs(n)+1)), matrixAt: map[shape]int{},
	}
	numbering := newTableaux()
	shapes, modules := []shape{{}}, map[shape][]module{{}: {{0}}}
	for m := 1; m <= n; m++ {
		f.reserve(m)
		var grown []shape
		for _, from := range shapes {
			line := numbering.induce(from, m)
			inputs := stack(modules[from], m)
			f.compile(m, from, line, inputs)
			if m == n {
				continue
			}
			for _, to := range from.addable() {
				if modules[to.shape] == nil {
					grown = append(grown, to.shape)
				}
				for _, rows := range inputs {
					modules[to.shape] = append(modules[to.shape], pick(rows, line.slots[to.shape]))
				}
			}
		}
		shapes = grown
	}
	for m := 1; m < min(n, leafLevel); m++ {
		f.forward[m+1] = slices.Concat(f.forward[m], f.forward[m+1])
		f.backward[m+1] = slices.Concat(f.backward[m+1], f.backward[m])
	}
	return f
}

// reserve makes room for level m at once: growing would leave garbage several times its size. A
// level has fewer instructions than rows, and they average under four operands.
func (f *fourier) reserve(m int) {
	words := 5 * factorial(m)
	if m < f.n {
		f.forward[m], f.backward[m] = make(program, 0, words), make(program, 0, words)
	} else {
		f.forward[m] = make(program, 0, 2*words+2*factorial(m))
	}
}

// stack returns, for each module of level m−1, its rows in all m blocks: the slots of an induction.
func stack(modules []module, m int) [][]uint32 {
	stacks, block := make([][]uint32, len(modules)), uint32(factorial(m-1))
	for i, rows := range modules {
		stacks[i] = make([]uint32, 0, m*len(rows))
		for d := range uint32(m) {
			for _, r := range rows {
				stacks[i] = append(stacks[i], d*block+r)
			}
		}
	}
	return stacks
}

func pick(rows []uint32, slots []int) module {
	picked := make(module, len(slots))
	for i, slot := range slots {
		picked[i] = rows[slot]
	}
	return picked
}

// compile adds an induction on each of the inputs to level m. It interleaves a few inputs at a
// time, which gives the processor independent work on rows that stay in cache.
func (f *fourier) compile(m int, from shape, line induction, inputs [][]uint32) {
	block := factorial(m)
	span := max(block, factorial(min(f.n, leafLevel)))
	for batch := range slices.Chunk(inputs, max(1, batchRows/len(inputs[0]))) {
		emit := func(p *program, constant int, slots ...int) {
			for first := 0; first < span; first += block {
				for _, rows := range batch {
					*p = append(*p, instruction(len(slots), constant))
					for _, slot := range slots {
						*p = append(*p, uint32(first)+rows[slot])
					}
				}
			}
		}
		for _, b := range line.butterflies {
			emit(&f.forward[m], f.matrix(b.shape), b.slots...)
		}
		inverse := &f.backward[m]
		if m == f.n {
			inverse = &f.forward[m]
			for _, to := range from.addable() {
				for _, slot := range line.slots[to.shape] {
					emit(inverse, 2*(to.shape.content()+pairs(m)), slot)
				}
			}
		}
		for _, b := range slices.Backward(line.butterflies) {
			emit(inverse, f.matrix(b.shape)+len(b.slots)*len(b.slots), b.slots...)
		}
	}
}

// matrix returns where the constants hold a shape's branching matrix. Its transpose follows it.
func (f *fourier) matrix(s shape) int {
	if _, known := f.matrixAt[s]; !known {
		f.matrixAt[s] = len(f.constants)
		matrix := s.branching()
		f.constants = append(f.constants, slices.Concat(matrix...)...)
		for j := range matrix {
			for i := range matrix {
				f.constants = append(f.constants, matrix[i][j])
			}
		}
	}
	return f.matrixAt[s]
}

// setTime sets the phases to those of exp(−itG_π).
func (f *fourier) setTime(t float64) {
	count := pairs(f.n)
	for i := range 2*count + 1 {
		f.constants[2*i+1], f.constants[2*i] = math.Sincos(-t * (float64(i-count) / float64(count)))
	}
}

// walk applies exp(−itG_π) to a panel.
func (f *fourier) walk(panel []row) {
	f.analyse(panel, f.n)
	f.synthesise(panel, f.n)
}

func (f *fourier) analyse(block []row, m int) {
	if m > leafLevel {
		for part := range slices.Chunk(block, len(block)/m) {
			f.analyse(part, m-1)
		}
	}
	kernel.transform(block, f.forward[m], f.constants)
}

func (f *fourier) synthesise(block []row, m int) {
	kernel.transform(block, f.backward[m], f.constants)
	if m > leafLevel {
		for part := range slices.Chunk(block, len(block)/m) {
			f.synthesise(part, m-1)
		}
	}
}
