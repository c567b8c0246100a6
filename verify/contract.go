package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/parallel"
	"qwoac/sim/sparse"
)

const (
	farthest = 2 // the greatest distance between unit vectors

	batchLanes     = 4096
	maxCarryInputs = 1 << 13 // up to which carried qubits take every value
	maxGadgetTerms = 1 << 20
)

// term is one basis state of at most 64 qubits, with its amplitude.
type term struct {
	bits      uint64
	amplitude complex128
}

// contract says what one step must do to its qubits, up to a phase common to all inputs.
type contract struct {
	fields []field // the qubits, in order
	inputs func() []uint64
	// act appends what an input must become, in increasing order of bits.
	act  func(input uint64, out []term) []term
	live uint64 // the qubits that can be 1 afterwards

	borders bool // it may stand next to a step of the preparation in a complete walk, and is none
	undone  bool // the gates must be the inverse of this step, and live is what can be 1 after them

	basis []circuit.Gate      // if set, inputs and outputs name the states that these gates make of them
	start []term              // if set, the one input stands for this superposition
	learn func(*runner) error // if set, reads the step's free angle from the gates
	angle float64             // the largest in the step, whose rounding the bound allows for
	plain func() *contract    // if basis is set: the same step without it

	held   []uint64 // the inputs, once made
	proved []gadget
}

// field names some qubits in messages.
type field struct {
	name string
	size int
}

// prove runs the gadget in hand on every input of a contract.
func (c *blockCheck) prove(k *contract) error {
	p := &proof{contract: k, gadget: c.local, names: c.names, bound: c.bound(k)}
	p.gates = slices.Concat(k.basis, p.gates, circuit.Inverse(k.basis))
	if k.learn != nil {
		if err := k.learn(p.newRunner(c.ctx)); err != nil {
			return err
		}
	}
	// A few inputs fix the common phase, and turn most wrong gadgets away quickly.
	if k.held == nil {
		k.held = k.inputs()
	}
	inputs := k.held
	first := []uint64{inputs[0], inputs[len(inputs)/2] | p.carried, inputs[len(inputs)-1]}
	if _, err := p.newRunner(c.ctx).check(slices.Compact(first)); err != nil {
		return err
	}
	inputs, exhaustive := c.withCarried(inputs, p.carried)
	batches := slices.Collect(slices.Chunk(inputs, batchLanes))
	worst := make([]float64, len(batches))
	err := parallel.Each(c.ctx, len(batches), func() func(int) error {
		r := p.newRunner(c.ctx)
		return func(i int) (err error) {
			worst[i], err = r.check(batches[i])
			return err
		}
	})
	if err != nil {
		return err
	}
	if !exhaustive {
		c.tally.Coverage = Sampled
	}
	c.tally.Deviation = max(c.tally.Deviation, slices.Max(worst))
	c.tally.proofs++
	c.tally.inputs += len(inputs)
	return nil
}

// bound returns the deviation that a step is allowed, and has the report show it.
func (c *blockCheck) bound(k *contract) float64 {
	bound := gadgetBound + roundingPerRadian*math.Abs(k.angle)
	c.tally.Bound = max(c.tally.Bound, bound)
	return bound
}

// withCarried repeats the inputs with every value of the carried qubits, or with random ones.
func (c *blockCheck) withCarried(inputs []uint64, carried uint64) (all []uint64, exhaustive bool) {
	if carried == 0 {
		return inputs, true
	}
	if math.Ldexp(float64(len(inputs)), bits.OnesCount64(carried)) > maxCarryInputs {
		rng := c.random(forCarried + uint64(c.tape.consumed))
		for len(all) < batchLanes/4 {
			for _, input := range inputs {
				value := rng.Uint64() & carried
				all = append(all, input|value, input|carried&^value)
			}
		}
		return all, false
	}
	for value := carried; ; value = (value - 1) & carried {
		for _, input := range inputs {
			all = append(all, input|value)
		}
		if value == 0 {
			return all, true
		}
	}
}

// proof holds one gadget against one contract.
type proof struct {
	*contract
	gadget
	names  []circuit.Qubit
	bound  float64
	undo   complex128 // the inverse of the common phase; 0 until the first input has set it
	anchor uint64     // that input
}

// runner is one goroutine's share of a proof.
type runner struct {
	*proof
	ctx       context.Context
	batch     *sparse.Batch
	got, want []term
}

func (p *proof) newRunner(ctx context.Context) *runner {
	return &runner{proof: p, ctx: ctx, batch: sparse.NewBatch(p.width)}
}

// run passes what each input becomes to visit, in increasing order of bits, with a bound on the
// simulator's error.
func (r *runner) run(inputs []uint64, visit func(input uint64, got []term, lost float64)) error {
	lane := 0
	r.got = r.got[:0]
	finish := func(lost float64) {
		if len(r.got) > 1 {
			slices.SortFunc(r.got, func(a, b term) int { return cmp.Compare(a.bits, b.bits) })
		}
		visit(inputs[lane], r.got, lost)
		lane, r.got = lane+1, r.got[:0]
	}
	if r.start == nil {
		r.batch.Load(inputs)
		err := r.batch.Apply(r.gates, nil)
		if err == nil {
			err = r.batch.Results(func(next int, basis sparse.Basis, amplitude complex128) {
				if next != lane {
					finish(r.batch.Lost())
				}
				r.got = append(r.got, term{basis[0], amplitude})
			})
		}
		if err == nil {
			finish(r.batch.Lost())
			return nil
		}
	}
	for _, input := range inputs {
		state, err := r.follow(input)
		if errors.Is(err, sparse.ErrSpread) {
			return unchecked(ErrNeedsOriginal, "the state grows too wide to follow from %s", r.format(input))
		} else if err != nil {
			return err
		}
		for basis, amplitude := range state.All() {
			r.got = append(r.got, term{basis[0], amplitude})
		}
		finish(state.Lost())
	}
	return nil
}

// follow runs one input alone, which is slow but copes with any entanglement.
func (r *runner) follow(input uint64) (*sparse.State, error) {
	state := sparse.NewState(r.width, maxGadgetTerms)
	if r.start == nil {
		state.Add(sparse.Basis{input}, 1)
	}
	for _, t := range r.start {
		state.Add(sparse.Basis{input | t.bits}, t.amplitude)
	}
	return state, state.Apply(r.ctx, r.gates, nil)
}

// wanted sets r.want to what an input must become, and returns it.
func (r *runner) wanted(input uint64) []term {
	r.want = r.act(input&^r.carried, r.want[:0])
	for i := range r.want {
		r.want[i].bits |= input & r.carried
	}
	return r.want
}

// check returns the worst deviation on the inputs, and a *Failure if that is beyond the bound.
func (r *runner) check(inputs []uint64) (worst float64, err error) {
	var failure *Failure
	err = r.run(inputs, func(input uint64, got []term, lost float64) {
		r.wanted(input)
		if r.undo == 0 {
			var overlap complex128
			align(got, r.want, func(_ uint64, got, want complex128) { overlap += want * cmplx.Conj(got) })
			r.undo, r.anchor = direction(overlap), input
		}
		var squares float64
		if len(got) == 1 && len(r.want) == 1 && got[0].bits == r.want[0].bits { // nearly always
			squares = norm(got[0].amplitude*r.undo - r.want[0].amplitude)
		} else {
			squares = squaredDistance(got, r.undo, r.want)
		}
		if deviation := finite(math.Sqrt(squares) + lost); deviation > worst {
			if worst = deviation; !(worst <= r.bound) {
				failure = r.describe(input, got, deviation)
			}
		}
	})
	if err == nil && failure != nil {
		return worst, failure
	}
	return worst, err
}

func squaredDistance(a []term, factor complex128, b []term) (squares float64) {
	align(a, b, func(_ uint64, a, b complex128) { squares += norm(a*factor - b) })
	return squares
}

// align visits the basis states of two sorted lists, with their amplitudes in each.
func align(a, b []term, visit func(bits uint64, a, b complex128)) {
	for len(a) > 0 || len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].bits < b[0].bits:
			visit(a[0].bits, a[0].amplitude, 0)
			a = a[1:]
		case len(a) == 0 || b[0].bits < a[0].bits:
			visit(b[0].bits, 0, b[0].amplitude)
			b = b[1:]
		default:
			visit(a[0].bits, a[0].amplitude, b[0].amplitude)
			a, b = a[1:], b[1:]
		}
	}
}

// describe reports the amplitude that is furthest from what it should be.
func (r *runner) describe(input uint64, got []term, deviation float64) *Failure {
	failure := &Failure{Input: r.format(input), deviation: deviation}
	worst := -1.0
	align(got, r.want, func(bits uint64, got, want complex128) {
		gap := norm(got*r.undo - want)
		if want == 0 {
			gap *= 2 // where amplitude went says more than where it is missing
		}
		if gap > worst {
			worst, failure.Got, failure.Want = gap, formatAmplitude(got*r.undo), formatAmplitude(want)
			failure.Reason = "wrong amplitude for " + r.format(bits)
			if want != 0 && input != r.anchor {
				failure.Reason += ", taking the phase from input " + r.format(r.anchor)
			}
		}
	})
	return failure
}

// format names a basis state of the gadget: the step's qubits, and any other that is 1.
func (p *proof) format(state uint64) string {
	var parts []string
	first := 0
	for _, f := range p.fields {
		if f.size > 0 {
			parts = append(parts, fmt.Sprintf("%s = %d", f.name, state>>first&(1<<f.size-1)))
		}
		first += f.size
	}
	for ; first < p.width; first++ {
		if state>>first&1 == 1 {
			parts = append(parts, fmt.Sprintf("qubit %d = 1", p.names[first]))
		}
	}
	return "|" + cmp.Or(strings.Join(parts, ", "), "0") + ">"
}
