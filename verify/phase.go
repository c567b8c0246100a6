package verify

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/parallel"
	"qwoac/sim/sparse"
)

// phaseStride is how many gates the phase separator's lanes take at a time.
const phaseStride = 1 << 14

// phaseCheck runs one phase separator on the samples.
type phaseCheck struct {
	*blockCheck
	gamma   float64
	lanes   int // of each batch but the last
	batches []*sparse.Batch
	inputs  [][]uint64 // by batch: its basis states
	gates   int
}

func (c *blockCheck) checkPhase(s ansatz.Stage) error {
	c.begin("phase separator", 0)
	if c.samples == nil {
		c.samples = newSamples(c.spec.Problem, c.random(forSamples))
	}
	p := &phaseCheck{blockCheck: c, gamma: s.Angle}
	p.loadSamples()
	line := c.tape.line()
	err := p.run(s)
	if failure, ok := errors.AsType[*Failure](err); ok {
		failure.Block, failure.Line = s.String(), line
		if c.inLastLayer(s) && c.tape.layers[s.Layer-1].Time == 0 && !failure.Unchecked {
			return unchecked(ErrNeedsOriginal, "its last phase separator is not qwoac's own, but no walk follows for that to show")
		}
		return c.suspend(failure, nil, 0)
	}
	if err == nil && p.gates > 0 && p.gamma != 0 {
		return c.bearOut()
	}
	return err
}

func (p *phaseCheck) largestPhase() float64 { return math.Abs(p.gamma) * p.samples.largestCost }

func (p *phaseCheck) loadSamples() {
	stride := sparse.Words(p.tape.width)
	// Equal batches, an even number of them, keep two cores busy on the smallest check too.
	count := len(p.samples.states)
	batches := 2 * (1 + (count-1)/(2*batchLanes))
	p.lanes = 1 + (count-1)/batches
	for lanes := range slices.Chunk(p.samples.states, p.lanes) {
		inputs := make([]uint64, len(lanes)*stride)
		for lane, data := range lanes {
			input := sparse.Basis(inputs[lane*stride:])
			if p.layout == nil {
				copy(input, data)
				continue
			}
			for bit := range circuit.Qubit(p.encoding.DataBits()) {
				if data.Bit(bit) {
					input.Flip(p.layout[bit])
				}
			}
		}
		batch := sparse.NewBatch(p.tape.width)
		batch.MaxEntangled = 6 // a wrong gate entangles ever more, and is best stopped early
		if p.layout != nil {
			batch.MaxEntangled = 8
		}
		batch.Noise = 1e-15 * p.largestPhase()
		batch.Load(inputs)
		p.batches, p.inputs = append(p.batches, batch), append(p.inputs, inputs)
	}
}

func (p *phaseCheck) apply(gates []circuit.Gate) error {
	return parallel.Each(p.ctx, len(p.batches), func() func(int) error {
		return func(i int) error {
			err := p.batches[i].Apply(gates, nil)
			if errors.Is(err, sparse.ErrSpread) {
				return unchecked(ErrNeedsOriginal, "its gates entangle more qubits than can be followed, and qwoac's own never do")
			}
			return err
		}
	})
}

// take runs so many gates from the tape.
func (p *phaseCheck) take(count int) error {
	if err := p.apply(p.tape.peek(count)); err != nil {
		return err
	}
	p.tape.consume(count)
	if p.gates += count; count == phaseStride {
		// Only the end of the stage tells its length, which is of the order of n² gates.
		n := float64(p.encoding.Customers)
		p.advance(1 - math.Exp(-float64(p.gates)/(25*n*n)))
	}
	return nil
}

// run takes the gates up to the next stage's mark.
func (p *phaseCheck) run(s ansatz.Stage) error {
	if here := p.tape.markAt(0); here.stage == s.Name && here.layer == s.Layer {
		for from := 1; ; from = 0 {
			count := p.tape.find(from, phaseStride, beginsStage)
			if count == 0 {
				break
			}
			if err := p.take(count); err != nil {
				return err
			}
		}
	}
	after, err := p.layoutAt(0)
	if err != nil {
		return err
	}
	if after != nil {
		data := p.encoding.DataBits()
		if err := p.apply(swapsHome(slices.Clone(after[:data]), p.layout[:data])); err != nil {
			return err
		}
		p.layout = after
	}
	return p.compare()
}

// lane is what became of one sample.
type lane struct {
	turned complex128    // the amplitude of the input, over what it should be
	stray  float64       // the probability of other basis states
	qubit  circuit.Qubit // one that is changed in those
}

// compare checks that every sample is back with the phase of its cost.
func (p *phaseCheck) compare() error {
	lanes, lost := make([]lane, len(p.samples.states)), 0.0
	stride := sparse.Words(p.tape.width)
	for b, batch := range p.batches {
		err := batch.Results(func(i int, basis sparse.Basis, amplitude complex128) {
			l, input := &lanes[b*p.lanes+i], p.inputs[b][i*stride:][:stride]
			if slices.Equal(basis, input) {
				l.turned = amplitude * cmplx.Rect(1, p.gamma*p.samples.costs[b*p.lanes+i])
				return
			}
			for w := range basis {
				if basis[w] != input[w] {
					l.qubit = circuit.Qubit(64*w) + firstSet(sparse.Basis{basis[w] ^ input[w]}, 0)
				}
			}
			l.stray += norm(amplitude)
		})
		if err != nil {
			return &Failure{
				Reason: "qubits are left in superposition", Input: p.samples.format(b * p.lanes), deviation: farthest,
				Got: "thousands of basis states, on this input or a later one", Want: "each input back, with a phase",
			}
		}
		lost = max(lost, batch.Lost())
	}
	undo := cmplx.Conj(commonPhase(lanes))
	worst, deviation := 0, 0.0
	for i, l := range lanes {
		if d := finite(math.Sqrt(norm(l.turned*undo-1)+l.stray) + lost); d > deviation {
			worst, deviation = i, d
		}
	}
	bound := phaseBound(p.gates, p.largestPhase())
	if !(deviation <= bound) {
		p.tally.Bound = max(p.tally.Bound, bound)
		return p.describe(worst, lanes[worst], undo, deviation)
	}
	p.record(deviation, bound)
	return nil
}

// commonPhase returns the phase that most of the first few lanes agree on, so that a failure
// names an input that is wrong rather than the others.
func commonPhase(lanes []lane) (common complex128) {
	lanes = lanes[:min(len(lanes), 32)]
	least := math.Inf(1)
	for _, l := range lanes {
		var sum float64
		for _, other := range lanes {
			sum += cmplx.Abs(direction(l.turned) - other.turned)
		}
		if sum < least {
			common, least = direction(l.turned), sum
		}
	}
	return common
}

func (p *phaseCheck) describe(sample int, l lane, undo complex128, deviation float64) *Failure {
	failure := &Failure{Input: p.samples.format(sample), deviation: deviation}
	extra := -cmplx.Phase(l.turned * undo)
	if l.stray > extra*extra || l.stray > 0.25 {
		failure.Reason = fmt.Sprintf("qubit %d does not come back as it began", l.qubit)
		failure.Got, failure.Want = fmt.Sprintf("a change with probability %.3g", l.stray), "none"
		return failure
	}
	cost := p.samples.costs[sample]
	failure.Reason = "wrong phase"
	failure.Got, failure.Want = fmt.Sprintf("%.15g rad", -p.gamma*cost-extra), fmt.Sprintf("%.15g rad", -p.gamma*cost)
	if p.gamma != 0 {
		failure.Got += fmt.Sprintf(", as for a cost of %.12g", cost+extra/p.gamma)
		failure.Want += fmt.Sprintf(", for a cost of %.12g", cost)
	}
	return failure
}

func (p *phaseCheck) record(deviation, bound float64) {
	t := p.tally
	t.Deviation, t.Bound = max(t.Deviation, deviation), max(t.Bound, bound)
	if p.gamma != 0 {
		p.resolution = max(p.resolution, bound/math.Abs(p.gamma))
	}
	if t.Detail = p.samples.coverage; p.resolution > 0 {
		t.Detail += fmt.Sprintf("; costs right to %.1g", p.resolution)
	}
	if !p.samples.complete {
		t.Coverage = Sampled
	}
}
