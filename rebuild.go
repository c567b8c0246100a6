package qwoac

import (
	"cmp"
	"context"
	"encoding/json"
	"iter"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/header"
	"qwoac/synth"
	"qwoac/verify"
)

// orRecorded fills in the choices of synthesis that the options leave open from a header, if any.
func (o Options) orRecorded(h *header.Header) Options {
	var recorded struct {
		Phase     synth.PhaseMethod `json:"phase"`
		MaxQubits int               `json:"max_qubits"`
	}
	if h != nil {
		build, _ := h.Build.(json.RawMessage)
		_ = json.Unmarshal(build, &recorded) // they are only hints
	}
	if o.Phase == "" || o.Phase == synth.Auto {
		o.Phase = recorded.Phase
	}
	o.MaxQubits = cmp.Or(o.MaxQubits, recorded.MaxQubits)
	return o
}

// maxRebuiltDirect is the most states for which the direct separator is quick enough to try on a guess.
const maxRebuiltDirect = 5000

// rebuilt yields the circuits that qwoac compiles for a spec and that a text may have come from,
// likeliest first.
func rebuilt(ctx context.Context, text Text, spec ansatz.Spec, known Options) iter.Seq[verify.Opener] {
	return func(yield func(verify.Opener) bool) {
		reader, err := text.reader()
		if err != nil {
			return
		}
		declared := reader.Declarations()
		known.Parametric = len(declared.Symbols) > 0
		if known.Device == nil {
			known.Target = "" // which changes no two-qubit gate, and may not take inputs
		}
		phases := []synth.PhaseMethod{known.Phase}
		if known.Phase == "" && known.Device == nil {
			phases = append(phases, synth.Sorted, synth.Tables)
			if spec.Problem.States() <= maxRebuiltDirect {
				phases = append(phases, synth.Direct)
			}
		}
		var tried []int // their two-qubit gates, which tell them apart
		for _, phase := range phases {
			for _, limit := range slices.Compact([]int{known.MaxQubits, cmp.Or(known.MaxQubits, declared.Width)}) {
				options := known
				options.Phase, options.MaxQubits = phase, limit
				program, err := Compile(ctx, spec, options)
				if err != nil {
					break
				}
				if gates := twoQubitGates(program.circuit); !slices.Contains(tried, gates) {
					tried = append(tried, gates)
					if !yield(func() (circuit.Stream, error) { return program.circuit.Stream(), nil }) {
						return
					}
				}
				if program.circuit.Width <= declared.Width { // so a limit on the qubits would change nothing
					break
				}
			}
		}
	}
}
