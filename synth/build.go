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
	// Compact keeps few work qubits busy at a time, which suits a router. It costs depth.
	Compact bool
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
	p := &program{spec: spec, plan: spec.Plan(), options: options, layout: layout{spec.Problem.Encoding()}, spare: math.MaxInt}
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
		Registers: p.registers(),
		Symbols:   p.symbols,
		Stages:    p.stages,
		Measured:  logic.Span(0, p.DataBits()),
		Work:      p.work,
		FromZero:  p.plan.FromZero(),
	}
	return &Result{Circuit: c, Phase: p.phase}, nil
}

func (o Options) validate(spec ansatz.Spec) error {
	switch {
	case o.Phase != "" && !slices.Contains([]PhaseMethod{Auto, Direct, Tables, Sorted}, o.Phase):
		return fmt.Errorf("unknown phase separator %q: use auto, direct, tables or sorted", o.Phase)
	case o.MaxQubits < 0:
		return fmt.Errorf("the qubit limit must not be negative, and is %d", o.MaxQubits)
	case o.Parametric && spec.Problem.Algorithm == ansatz.PS && spec.Walk.Method == ansatz.Qubitized:
		return fmt.Errorf("the %s walk cannot be parametric: its angles are solved for each walk time", ansatz.Qubitized)
	}
	return nil
}

// program is a circuit under construction. Each part takes its cheapest form that needs at most
// spare work qubits, or else its narrowest, so that an error can say what would do.
type program struct {
	layout
	spec    ansatz.Spec
	plan    ansatz.Plan
	options Options
	spare   int
	chosen  *separator // if not nil, the phase separator to use

	work    int
	symbols []string
	stages  []circuit.Stage
	phase   PhaseMethod
	tried   []*separator

	preparer *preparer // once an operation has needed it
}

// construction is how the stages of one operation are built.
type construction struct {
	calls func(angle circuit.Angle) iter.Seq[circuit.Call]
	circuit.Promises
}

// constructions maps each operation to gates. A function is called once, with the stages that use it.
var constructions = [ansatz.OperationCount]func(*program, context.Context, []ansatz.Stage) (construction, error){
	ansatz.UniformState:      (*program).startState,
	ansatz.Diagonal:          (*program).phaseSeparator,
	ansatz.PartialSwaps:      (*program).trotterWalk,
	ansatz.TranspositionWalk: (*program).qubitizedWalk,
	ansatz.BlockWalks:        (*program).hammingWalk,
	ansatz.CanonicalState:    (*program).canonicalState,
	ansatz.CompleteWalk:      (*program).completeWalk,
}

func (p *program) addStages(ctx context.Context) (err error) {
	var uses [ansatz.OperationCount][]ansatz.Stage
	for _, stage := range p.plan.Stages {
		uses[stage.Operation] = append(uses[stage.Operation], stage)
	}
	var built [ansatz.OperationCount]construction
	for _, stage := range p.plan.Stages {
		c := &built[stage.Operation]
		if c.calls == nil {
			if *c, err = constructions[stage.Operation](p, ctx, uses[stage.Operation]); err != nil {
				return err
			}
		}
		p.stages = append(p.stages, circuit.Stage{Name: stage.Name, Layer: stage.Layer, Calls: c.calls(p.angle(stage)), Promises: c.Promises})
	}
	return nil
}

// angle returns a stage's angle as a value or, in a parametric circuit, as a symbol.
func (p *program) angle(stage ansatz.Stage) circuit.Angle {
	if !p.options.Parametric || stage.Symbol == "" {
		return circuit.Radians(stage.Angle)
	}
	if !slices.Contains(p.symbols, stage.Symbol) {
		p.symbols = append(p.symbols, stage.Symbol)
	}
	return circuit.Symbol(slices.Index(p.symbols, stage.Symbol) + 1).Times(1)
}

// registers returns the plan's, and the work qubits after them.
func (p *program) registers() (registers []circuit.Register) {
	for _, r := range append(slices.Clip(p.plan.Registers), ansatz.Register{Name: "anc", First: p.DataBits(), Size: p.work}) {
		if r.Size > 0 {
			registers = append(registers, circuit.Register{Name: r.Name, First: circuit.Qubit(r.First), Size: r.Size})
		}
	}
	return registers
}

// need notes that some part uses this many work qubits.
func (p *program) need(work int) { p.work = max(p.work, work) }
