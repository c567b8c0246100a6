package synth

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// Options choose among circuits that all meet a spec.
type Options struct {
	Phase      PhaseMethod // Auto if empty
	MaxQubits  int         // data and work qubits together; 0 for no limit
	Parametric bool        // leave each layer's γ and t as symbols
}

// Result is a circuit and the choices made for it.
type Result struct {
	Circuit *circuit.Circuit
	Phase   PhaseMethod // never Auto; empty if the circuit has no phase stage
}

// WidthError says that a circuit cannot be built within Options.MaxQubits.
type WidthError struct{ Limit, Needed int }

func (e *WidthError) Error() string {
	return fmt.Sprintf("the circuit needs at least %d qubits, and the limit is %d", e.Needed, e.Limit)
}

// Build returns the circuit with the fewest two-qubit gates that the options allow.
func Build(ctx context.Context, spec ansatz.Spec, options Options) (*Result, error) {
	p, err := newProgram(spec, options)
	if err != nil {
		return nil, err
	}
	return p.build(ctx)
}

func newProgram(spec ansatz.Spec, options Options) (*program, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	if err := options.validate(spec); err != nil {
		return nil, err
	}
	p := &program{spec: spec, options: options, layout: layout{spec.Problem.Encoding()}, spare: math.MaxInt}
	if options.MaxQubits > 0 {
		p.spare = options.MaxQubits - p.DataBits()
	}
	return p, nil
}

func (p *program) build(ctx context.Context) (*Result, error) {
	if err := p.addStages(ctx); err != nil {
		return nil, err
	}
	if p.work > p.spare {
		return nil, &WidthError{Limit: p.options.MaxQubits, Needed: p.DataBits() + p.work}
	}
	c := &circuit.Circuit{
		Width:     p.DataBits() + p.work,
		Registers: p.registers(p.work),
		Symbols:   p.symbols,
		Stages:    p.stages,
		Measured:  logic.Span(0, p.DataBits()),
	}
	return &Result{Circuit: c, Phase: p.phase}, nil
}

func (o Options) validate(spec ansatz.Spec) error {
	switch {
	case o.Phase != "" && !slices.Contains([]PhaseMethod{Auto, Direct, Tables, Sorted}, o.Phase):
		return fmt.Errorf("unknown phase separator %q: use auto, direct, tables or sorted", o.Phase)
	case o.MaxQubits < 0:
		return fmt.Errorf("the qubit limit must not be negative, and is %d", o.MaxQubits)
	case o.Parametric && spec.Walk.Method == ansatz.Qubitized:
		return fmt.Errorf("the %s walk cannot be parametric: its angles are solved for each walk time", ansatz.Qubitized)
	}
	return nil
}

// program is a circuit under construction. Each part takes its cheapest form that needs at most
// spare work qubits, or else its narrowest, so that an error can say what would do.
type program struct {
	layout
	spec    ansatz.Spec
	options Options
	spare   int
	chosen  *separator // if not nil, the phase separator to use

	work    int
	symbols []string
	stages  []circuit.Stage
	phase   PhaseMethod
	tried   []*separator
}

// step gives the calls of one stage of a layer, for that layer's γ or t.
type step func(angle circuit.Angle) iter.Seq[circuit.Call]

func (p *program) addStages(ctx context.Context) error {
	only, layers := p.spec.Only, p.spec.Layers
	if only == ansatz.Whole || only == ansatz.PrepOnly {
		p.stages = append(p.stages, circuit.Stage{Name: ansatz.StagePrep, Calls: p.startState()})
	}
	if only != ansatz.Whole {
		layers = layers[:1]
	}
	var phase, transposition, hamming step
	var err error
	if only == ansatz.Whole || only == ansatz.PhaseOnly {
		if phase, err = p.phaseSeparator(ctx); err != nil {
			return err
		}
	}
	if only == ansatz.Whole || only == ansatz.MixerOnly {
		hamming = p.hammingWalk()
		if transposition, err = p.transpositionWalk(ctx, layers); err != nil {
			return err
		}
	}
	for i, layer := range layers {
		l := i + 1
		add := func(name string, build step, symbol string, value float64) {
			if build != nil {
				p.stages = append(p.stages, circuit.Stage{Name: name, Layer: l, Calls: build(p.angle(symbol, value))})
			}
		}
		gamma, time := ansatz.GammaSymbol(l, len(p.spec.Layers)), ansatz.TimeSymbol(l, len(p.spec.Layers))
		add(ansatz.StagePhase, phase, gamma, layer.Gamma)
		add(ansatz.StageTransposition, transposition, time, layer.Time)
		add(ansatz.StageHamming, hamming, time, layer.Time)
	}
	return nil
}

// angle returns a layer's angle as a value or, in a parametric circuit, as a symbol.
func (p *program) angle(symbol string, value float64) circuit.Angle {
	if !p.options.Parametric {
		return circuit.Radians(value)
	}
	if !slices.Contains(p.symbols, symbol) {
		p.symbols = append(p.symbols, symbol)
	}
	return circuit.Symbol(slices.Index(p.symbols, symbol) + 1).Times(1)
}

// need notes that some part uses this many work qubits.
func (p *program) need(work int) { p.work = max(p.work, work) }
