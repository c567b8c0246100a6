package sparse

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"qwoac/circuit"
)

// cluster is some qubits in superposition, entangled with no others. It holds a unit vector for
// each class of lanes, in whose index bit i is qubits[i].
type cluster struct {
	qubits []circuit.Qubit
	partition
	amplitudes []complex128
	age        int // gates since the qubits were classical, which bounds their rounding noise
	mergeAt    int // how many classes there may be before equal ones are sought

	next []complex128
}

func (c *cluster) size() int { return 1 << len(c.qubits) }

func (c *cluster) vector(class int) []complex128 {
	return c.amplitudes[class<<len(c.qubits):][:c.size()]
}

// stride returns the distance between two amplitudes that differ only in q.
func (c *cluster) stride(q circuit.Qubit) int { return 1 << slices.Index(c.qubits, q) }

// noise returns the squared size of the largest amplitude that rounding may have made.
func (b *Batch) noise(c *cluster) float64 {
	noise := negligible*float64(1+c.age) + b.Noise
	return noise * noise
}

// exchange gives two qubits each other's name. The cluster may be nil.
func (c *cluster) exchange(p, q circuit.Qubit) {
	if c == nil {
		return
	}
	for i, member := range c.qubits {
		if member == p || member == q {
			c.qubits[i] = p + q - member
		}
	}
}

// rotate applies m to the qubit with that stride.
func rotate(amplitudes []complex128, stride int, m *matrix) {
	for i := 0; i < len(amplitudes); i = (i + stride + 1) &^ stride {
		amplitudes[i], amplitudes[i+stride] = m.times(amplitudes[i], amplitudes[i+stride])
	}
}

// rotateWhere applies m to a qubit, in the lanes that are set.
func (c *cluster) rotateWhere(lanes column, q circuit.Qubit, m *matrix) {
	origins, size, stride := c.split(lanes), c.size(), c.stride(q)
	c.next = resize(c.next, len(origins)*size)
	for class, origin := range origins {
		if size == 2 { // by far the commonest case
			zero, one := c.amplitudes[origin&^1], c.amplitudes[origin|1]
			if origin&1 == 1 {
				zero, one = m.times(zero, one)
			}
			c.next[2*class], c.next[2*class+1] = zero, one
			continue
		}
		vector := c.next[class*size:][:size]
		copy(vector, c.vector(int(origin>>1)))
		if origin&1 == 1 {
			rotate(vector, stride, m)
		}
	}
	c.amplitudes, c.next = c.next, c.amplitudes
	c.age++
}

func (c *cluster) cx(control, target circuit.Qubit) {
	on, flipped := c.stride(control), c.stride(target)
	for i := range c.amplitudes {
		if i&(on|flipped) == on {
			c.amplitudes[i], c.amplitudes[i|flipped] = c.amplitudes[i|flipped], c.amplitudes[i]
		}
	}
	c.age++
}

// join moves another cluster's qubits into c, unless that would take more than limit amplitudes.
func (c *cluster) join(other *cluster, limit int, scratch column) bool {
	numbers := make([]int32, other.count)
	for class := range numbers {
		numbers[class] = int32(class)
	}
	pairs := make([][2]int, c.count) // each new class as one of c's and one of other's
	for class := range pairs {
		pairs[class][0] = class
	}
	for bit := range bits.Len(uint(other.count - 1)) {
		other.fill(scratch, numbers, bit)
		before := pairs
		pairs = make([][2]int, 0, 2*len(before))
		for _, origin := range c.split(scratch) {
			pair := before[origin>>1]
			pairs = append(pairs, [2]int{pair[0], pair[1] | int(origin&1)<<bit})
		}
	}
	if len(pairs)*c.size()*other.size() > limit {
		return false
	}
	c.next = c.next[:0]
	for _, pair := range pairs {
		for _, high := range other.vector(pair[1]) {
			for _, low := range c.vector(pair[0]) {
				c.next = append(c.next, high*low)
			}
		}
	}
	c.amplitudes, c.next = c.next, c.amplitudes
	c.qubits = append(c.qubits, other.qubits...)
	c.age += other.age
	return true
}

// detach moves a qubit into the empty cluster alone, if it is entangled in no lane. It returns
// the squared size of what it dropped as noise.
func (c *cluster) detach(q circuit.Qubit, alone *cluster, noise float64) (lost float64, ok bool) {
	stride := c.stride(q)
	c.next, alone.amplitudes = c.next[:0], alone.amplitudes[:0]
	for class := range c.count {
		vector := c.vector(class)
		var zero, one complex128
		var largest, rest float64
		for i := 0; i < len(vector); i = (i + stride + 1) &^ stride {
			if weight := norm(vector[i]) + norm(vector[i+stride]); weight > largest {
				zero, one, largest = vector[i], vector[i+stride], weight
			}
		}
		zero, one = scale(zero, 1/math.Sqrt(largest)), scale(one, 1/math.Sqrt(largest))
		for i := 0; i < len(vector); i = (i + stride + 1) &^ stride {
			c.next = append(c.next, cmplx.Conj(zero)*vector[i]+cmplx.Conj(one)*vector[i+stride])
			rest += norm(zero*vector[i+stride] - one*vector[i])
		}
		if rest > noise {
			return 0, false
		}
		lost = max(lost, rest)
		alone.amplitudes = append(alone.amplitudes, zero, one)
	}
	c.amplitudes, c.next = c.next, c.amplitudes
	c.qubits = slices.DeleteFunc(c.qubits, func(member circuit.Qubit) bool { return member == q })
	alone.qubits, alone.age = append(alone.qubits[:0], q), c.age
	alone.copyFrom(&c.partition)
	return lost, true
}

// mergeClasses unites classes whose vectors differ only by a phase, which goes to their lanes.
// A pair that it misses costs only time.
func (b *Batch) mergeClasses(c *cluster) {
	shift := 64 - bits.Len(uint(4*c.count))
	b.slots, b.values, b.turns = resize(b.slots, 1<<(64-shift)), b.values[:0], b.turns[:0]
	clear(b.slots)
	kept := 0
	for class := range c.count {
		vector := c.vector(class)
		slot := &b.slots[fingerprint(vector)>>shift]
		phase, same := complex128(1), false
		if *slot != 0 {
			phase, same = phaseBetween(c.vector(int(*slot-1)), vector)
		}
		if !same {
			copy(c.vector(kept), vector)
			kept++
			phase, *slot = 1, int32(kept)
		}
		b.values, b.turns = append(b.values, *slot-1), append(b.turns, phase)
	}
	if kept < c.count {
		c.turn(&b.phases, b.turns)
		c.merge(b.values, kept)
		c.amplitudes = c.amplitudes[:kept*c.size()]
	}
	c.mergeAt = max(maxMasks/2, 2*kept)
}

// fingerprint hashes a unit vector, ignoring its phase and its rounding noise: it takes the size of
// the polynomial with these coefficients, at a point where the gates' own angles give no ties.
func fingerprint(vector []complex128) uint64 {
	const (
		point  = 0.5403 + 0.8419i   // about exp(i), which no small power brings back to 1
		grain  = 1e9                // far coarser than rounding, so equal vectors nearly always agree
		offset = 0.3183             // keeps sizes like 1 and ½ away from the edge of a grain
		golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which spreads the result to the top bits
	)
	var sum complex128
	for _, a := range vector {
		sum = sum*point + a
	}
	return uint64(norm(sum)*grain+offset) * golden
}

// phaseBetween returns the phase that takes one unit vector to the other, if there is one.
func phaseBetween(from, to []complex128) (phase complex128, ok bool) {
	for i, a := range from {
		phase += cmplx.Conj(a) * to[i]
	}
	var distance float64
	for i, a := range from {
		distance += norm(phase*a - to[i])
	}
	return unit(phase), distance <= roundoff*roundoff
}
