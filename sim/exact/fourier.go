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
	spectrum
	forward, backward []program // by level
	phases            []span    // of the top level's program
}

// spectrum holds the constants of the transform's programs.
type spectrum struct {
	n         int
	constants []float64 // the phase of each eigenvalue, then the matrices
	matrixAt  map[shape]int
}

func newSpectrum(n int) spectrum {
	return spectrum{n, make([]float64, 2*(2*pairs(n)+1)), map[shape]int{}}
}

// module is the rows that hold one copy of a representation, by tableau number.
type module []uint32

// eachInduction goes through the transform, level by level. It gives visit the induction of each
// shape of m−1 boxes, and the copies of that shape in a block of (m−1)! rows.
func eachInduction(n int, visit func(m int, from shape, line induction, modules []module)) {
	numbering := newTableaux()
	shapes, modules := []shape{{}}, map[shape][]module{{}: {{0}}}
	for m := 1; m <= n; m++ {
		var grown []shape
		for _, from := range shapes {
			line := numbering.induce(from, m)
			visit(m, from, line, modules[from])
			if m == n {
				continue
			}
			inputs := stack(modules[from], m)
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
}

func newFourier(n int) *fourier {
	f := &fourier{spectrum: newSpectrum(n), forward: make([]program, n+1), backward: make([]program, n+1)}
	for m := 1; m <= n; m++ {
		f.reserve(m)
	}
	eachInduction(n, func(m int, from shape, line induction, modules []module) { f.compile(m, from, line, stack(modules, m)) })
	for m := 1; m < min(n, leafLevel); m++ {
		f.forward[m+1] = slices.Concat(f.forward[m], f.forward[m+1])
		f.backward[m+1] = slices.Concat(f.backward[m+1], f.backward[m])
	}
	f.phases = f.forward[n].phases()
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
	covered := max(block, factorial(min(f.n, leafLevel)))
	for batch := range slices.Chunk(inputs, max(1, batchRows/len(inputs[0]))) {
		f.translate(m, from, line, &f.forward[m], &f.backward[m], func(p *program, constant int, slots ...int) {
			for first := 0; first < covered; first += block {
				for _, rows := range batch {
					*p = append(*p, instruction(len(slots), constant))
					for _, slot := range slots {
						*p = append(*p, uint32(first)+rows[slot])
					}
				}
			}
		})
	}
}

// translate has emit add the instructions of an induction to one program, and those of its inverse
// to another. At the top level the first takes all, with the phases in between.
func (f *spectrum) translate(m int, from shape, line induction, forward, inverse *program, emit func(p *program, constant int, slots ...int)) {
	for _, b := range line.butterflies {
		emit(forward, f.matrix(b.shape), b.slots...)
	}
	if m == f.n {
		inverse = forward
		for _, to := range from.addable() {
			for _, slot := range line.slots[to.shape] {
				emit(forward, 2*(to.shape.content()+pairs(m)), slot)
			}
		}
	}
	for _, b := range slices.Backward(line.butterflies) {
		emit(inverse, f.matrix(b.shape)+len(b.slots)*len(b.slots), b.slots...)
	}
}

// matrix returns where the constants hold a shape's branching matrix. Its transpose follows it.
func (f *spectrum) matrix(s shape) int {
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

// eigenvalue returns the one of G_π whose phase is at a place in the constants.
func (f *spectrum) eigenvalue(constant int) float64 {
	return float64(constant/2-pairs(f.n)) / float64(pairs(f.n))
}

// setTime sets the phases to those of exp(−itG_π).
func (f *spectrum) setTime(t float64) {
	for i := 0; i <= 4*pairs(f.n); i += 2 {
		f.constants[i+1], f.constants[i] = math.Sincos(-t * f.eigenvalue(i))
	}
}

// phases returns the stretches of a program that are phases: instructions on one row.
func (p program) phases() (stretches []span) {
	for at := 0; at < len(p); {
		size, _ := operation(p[at])
		switch last := len(stretches) - 1; {
		case size > 1:
		case last >= 0 && stretches[last].end == at:
			stretches[last].end += 2
		default:
			stretches = append(stretches, span{at, at + 2})
		}
		at += 1 + size
	}
	return stretches
}

// transformBoth runs a top-level program on two states, and adds Im⟨bra|G_π|ket⟩ to sum, lane by lane.
// It takes each term just before a phase, where G_π is diagonal.
func (f *spectrum) transformBoth(bra, ket []row, p program, phases []span, sum *vector) {
	done := 0
	advance := func(to int) {
		kernel.transform(bra, p[done:to], f.constants)
		kernel.transform(ket, p[done:to], f.constants)
		done = to
	}
	for _, stretch := range phases {
		advance(stretch.first)
		for at := stretch.first; at < stretch.end; at += 2 {
			_, constant := operation(p[at])
			eigenvalue, left, right := f.eigenvalue(constant), &bra[p[at+1]], &ket[p[at+1]]
			for l := range lanes {
				sum[l] += eigenvalue * (left.re[l]*right.im[l] - left.im[l]*right.re[l])
			}
		}
	}
	advance(len(p))
}

// walk applies exp(−itG_π) to a panel.
func (f *fourier) walk(panel []row) {
	f.analyse(panel, f.n)
	f.synthesise(panel, f.n)
}

// walkBoth is walk for two panels, and adds Im⟨bra|G_π|ket⟩ to sum.
func (f *fourier) walkBoth(bra, ket []row, sum *vector) {
	f.analyseParts(bra, f.n)
	f.analyseParts(ket, f.n)
	f.transformBoth(bra, ket, f.forward[f.n], f.phases, sum)
	f.synthesise(ket, f.n)
	f.synthesise(bra, f.n)
}

func (f *fourier) analyse(block []row, m int) {
	f.analyseParts(block, m)
	kernel.transform(block, f.forward[m], f.constants)
}

func (f *fourier) analyseParts(block []row, m int) {
	if m > leafLevel {
		for part := range slices.Chunk(block, len(block)/m) {
			f.analyse(part, m-1)
		}
	}
}

func (f *fourier) synthesise(block []row, m int) {
	kernel.transform(block, f.backward[m], f.constants)
	if m > leafLevel {
		for part := range slices.Chunk(block, len(block)/m) {
			f.synthesise(part, m-1)
		}
	}
}
