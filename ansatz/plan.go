package ansatz

import (
	"fmt"
	"slices"
)

// Operation is the mathematical meaning of a stage. Package synth maps each to gates, package verify
// to a contract, and package exact to a kernel. An operation need only be right on the states that the problem Holds.
type Operation int

// The operations. θ is the stage's angle.
const (
	// UniformState takes |0⟩ to the uniform superposition of all n!·Kⁿ states.
	UniformState Operation = iota
	// Diagonal is exp(−iθC), for the penalised cost C.
	Diagonal
	// PartialSwaps is the product formula Walk.Factors for exp(−iθG_π).
	PartialSwaps
	// TranspositionWalk is exp(−iθG_π) itself, to within Walk.Error.
	TranspositionWalk
	// BlockWalks is exp(−iθG_a): on each assignment block, a walk on the complete graph of the vehicles.
	BlockWalks
	// CanonicalState takes |0⟩ to s, the uniform superposition of the M canonical solutions.
	CanonicalState
	// CompleteWalk is exp(−iθ(M·ss† − 1)/(M − 1)), the walk on the complete graph of those solutions.
	CompleteWalk

	// OperationCount is the number of operations, so that `range OperationCount` visits each.
	OperationCount
)

// The names of the stages of a circuit. A walk is absent where n = 1 or K = 1 leaves it nothing to do.
const (
	StagePrep          = "prep"
	StagePhase         = "phase"
	StageTransposition = "transposition"
	StageHamming       = "hamming"
	StageComplete      = "complete"
)

// Stage is one step of an algorithm.
type Stage struct {
	Name      string // in files and reports
	Layer     int    // from 1; 0 for the start state
	Operation Operation
	Angle     float64 // γ or t
	Symbol    string  // the angle's name in a parametric circuit; empty if there is no angle
	Walk      Walk    // for PartialSwaps and TranspositionWalk
}

// String names the stage for messages.
func (s Stage) String() string {
	if s.Layer == 0 {
		return s.Name
	}
	return fmt.Sprintf("%s of layer %d", s.Name, s.Layer)
}

// Register is a named run of data bits.
type Register struct {
	Name        string
	First, Size int
}

// Plan is an algorithm as data. It is all that the compiler, the checker and the simulators know of it.
type Plan struct {
	Registers []Register // in the order of the measured bits, with none empty
	Stages    []Stage
}

// FromZero reports whether the plan makes its own start state. If not, it is an operator.
func (p Plan) FromZero() bool { return len(p.Stages) > 0 && p.Stages[0].Layer == 0 }

// Uses reports whether some stage is this operation.
func (p Plan) Uses(operation Operation) bool {
	return slices.ContainsFunc(p.Stages, func(s Stage) bool { return s.Operation == operation })
}

// Bind gives each symbol that names one of the plan's angles its value, and leaves the others.
func (p Plan) Bind(symbols []string, values []float64) {
	for _, stage := range p.Stages {
		if i := slices.Index(symbols, stage.Symbol); i >= 0 {
			values[i] = stage.Angle
		}
	}
}

// Plan returns the stages that a valid spec asks for.
func (s Spec) Plan() Plan {
	e := s.Problem.Encoding()
	plan := Plan{Registers: slices.DeleteFunc([]Register{
		{"perm", 0, e.Customers * e.PermBits()},
		{"assign", e.AssignBit(0, 0), e.Customers * e.AssignBits()},
	}, func(r Register) bool { return r.Size == 0 })}
	layers := s.Layers
	if s.Only != Whole {
		layers = layers[:1]
	}
	for l := range len(layers) + 1 {
		for _, kind := range s.outline() {
			stage := Stage{Name: kind.name, Layer: l, Operation: kind.operation, Walk: s.Walk}
			switch {
			case kind.idle, s.Only != Whole && s.Only != kind.part, (l == 0) != (kind.part == PrepOnly):
				continue
			case kind.part == PhaseOnly:
				stage.Angle, stage.Symbol = layers[l-1].Gamma, GammaSymbol(l, len(s.Layers))
			case kind.part == MixerOnly:
				stage.Angle, stage.Symbol = layers[l-1].Time, TimeSymbol(l, len(s.Layers))
			}
			plan.Stages = append(plan.Stages, stage)
		}
	}
	return plan
}

// StageNames lists the algorithm's stages in order, with those that the spec leaves out.
func (s Spec) StageNames() (names []string) {
	for _, kind := range s.outline() {
		names = append(names, kind.name)
	}
	return names
}

// stageKind is a stage with no layer and no angle. The start state comes once, and the rest in every layer.
type stageKind struct {
	name      string
	part      Part
	operation Operation
	idle      bool // it has nothing to do at this size
}

// outline is the algorithm.
func (s Spec) outline() []stageKind {
	if s.Problem.Algorithm == Indexed {
		return []stageKind{
			{StagePrep, PrepOnly, CanonicalState, false},
			{StagePhase, PhaseOnly, Diagonal, false},
			{StageComplete, MixerOnly, CompleteWalk, s.Problem.States() == 1},
		}
	}
	e, swaps := s.Problem.Encoding(), PartialSwaps
	if s.Walk.Method != Trotter {
		swaps = TranspositionWalk
	}
	return []stageKind{
		{StagePrep, PrepOnly, UniformState, false},
		{StagePhase, PhaseOnly, Diagonal, false},
		{StageTransposition, MixerOnly, swaps, e.Customers == 1},
		{StageHamming, MixerOnly, BlockWalks, e.Vehicles == 1},
	}
}
