package dense

const (
	blockBits    = 11  // a block of vectors takes 256 KiB, and stays in the second-level cache
	runBits      = 3   // memory is read in runs of at least 1 KiB
	maxPassSteps = 128 // which bounds a pass's tables, and the wait after a cancellation
)

// A pass is some steps that need only one trip through memory. Their flips lie in the span of a
// few directions, so each coset of that span is a block that no amplitude enters or leaves.
// Directions are differences of vector numbers: places without their lane bits.
type pass struct {
	steps      []*fused
	directions span
	run        int // the first run directions are single bits in order, so 2^run vectors are adjacent
}

// nextPass takes every step that fits and can move ahead of those that do not. It returns the
// others in the memory of steps. The state has 2^vectorBits vectors.
func nextPass(steps []*fused, vectorBits int) (p pass, rest []*fused) {
	size := min(blockBits, vectorBits)
	var directions, skippedFlips, skippedParities span
	for bit := range min(runBits, size) {
		directions.add(1 << bit)
	}
	overtakes := func(s *fused) bool {
		for _, flip := range skippedFlips {
			if dots(s.parities, flip) != 0 {
				return false
			}
		}
		return dots(skippedParities, s.flip) == 0
	}
	rest = steps[:0]
	for i, s := range steps {
		if len(p.steps) == maxPassSteps || len(skippedParities) == vectorBits+laneBits {
			rest = append(rest, steps[i:]...)
			break
		}
		if direction := s.flip >> laneBits; (len(directions) < size || directions.contains(direction)) && overtakes(s) {
			directions.add(direction)
			p.steps = append(p.steps, s)
			continue
		}
		skippedFlips.add(s.flip)
		skippedParities.addAll(s.parities)
		rest = append(rest, s)
	}
	for bit := 0; len(directions) < size; bit++ {
		directions.add(1 << bit)
	}
	for ; directions.contains(1 << p.run); p.run++ {
		p.directions.add(1 << p.run)
	}
	p.directions.addAll(directions)
	return p, rest
}

// corners returns the bits that tell the blocks apart: each sum of them lies in a different one.
func (p *pass) corners(vectorBits int) []mask {
	var inside mask
	for _, direction := range p.directions {
		inside |= direction.top()
	}
	var corners []mask
	for bit := range vectorBits {
		if inside>>bit&1 == 0 {
			corners = append(corners, 1<<bit)
		}
	}
	return corners
}
