package qasm

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"qwoac/circuit"
)

const (
	batchGates = 4096 // how many gates, before lowering, make a batch
	maxWorkers = 16   // more would outrun any disk, and each holds two batches of text
)

// variant is a block, and its argument in terms of what its calls are written with.
type variant struct {
	block    *circuit.Block
	argument circuit.Angle
}

// variantOf returns a call's variant, and the angle to call that with. A definition is called with
// a bare input, and any factor or offset moves into its body, because Qiskit's exporter would apply
// them twice: once in the call, and again in the definition.
func (f *file) variantOf(call circuit.Call) (variant, circuit.Angle) {
	a := call.Angle
	if f.target.lower != nil || call.Block.Width == 0 || a.IsConst() || !hasParameter(call.Block.Gates) {
		return variant{call.Block, circuit.Parameter.Times(1)}, a
	}
	return variant{call.Block, circuit.Angle{Const: a.Const, Coeff: a.Coeff, Symbol: circuit.Parameter}}, a.Symbol.Times(1)
}

// gadget is what all the calls of one variant share.
type gadget struct {
	name         string // of its definition, if it has one
	hasParameter bool
	compile      sync.Once
	template     template
}

// step is the start of a stage, or a call.
type step struct {
	stage  *circuit.Stage
	call   circuit.Call
	gadget *gadget // nil for a block that is written in place
}

// batch is a run of steps that one worker turns into text.
type batch struct {
	steps []step
	text  []byte
	done  chan error
}

// writeStages writes every call. One goroutine gathers calls into batches, workers format those,
// and the caller's goroutine writes them in order and hands them back for reuse.
func (f *file) writeStages(ctx context.Context, w io.Writer) error {
	workers := min(runtime.GOMAXPROCS(0), maxWorkers)
	batches := 2*workers + 2
	free, work, ordered := make(chan *batch, batches), make(chan *batch, batches), make(chan *batch, batches)
	for range batches {
		free <- &batch{done: make(chan error, 1)}
	}
	ctx, cancel := context.WithCancel(ctx)
	var group sync.WaitGroup
	defer group.Wait()
	defer cancel()

	group.Go(func() {
		defer close(work)
		defer close(ordered)
		b := <-free
		f.gather(b, func() *batch {
			work <- b
			ordered <- b
			select {
			case b = <-free:
				b.steps = b.steps[:0]
				return b
			case <-ctx.Done():
				return nil
			}
		})
	})
	for range workers {
		group.Go(func() {
			format := &formatter{target: f.target}
			for b := range work {
				b.done <- f.formatBatch(format, b)
			}
		})
	}
	for b := range ordered {
		if err := <-b.done; err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := w.Write(b.text); err != nil {
			return err
		}
		free <- b
	}
	return ctx.Err()
}

// gather fills batches with the circuit's steps. It trades each for an empty one with send, until that returns nil.
func (f *file) gather(b *batch, send func() *batch) {
	gates := 0
	for i := range f.circuit.Stages {
		stage := &f.circuit.Stages[i]
		b.steps = append(b.steps, step{stage: stage})
		for call := range stage.Calls {
			var v variant
			v, call.Angle = f.variantOf(call)
			g := f.gadgets[v]
			if g == nil && call.Block.Width > 0 {
				g = &gadget{}
				f.gadgets[v] = g
			}
			b.steps = append(b.steps, step{call: call, gadget: g})
			if gates += len(call.Block.Gates) + 1; gates >= batchGates {
				if b, gates = send(), 0; b == nil {
					return
				}
			}
		}
	}
	send()
}

func (f *file) formatBatch(format *formatter, b *batch) error {
	b.text = b.text[:0]
	for i := range b.steps {
		s := &b.steps[i]
		if s.stage != nil {
			b.text = appendStageMark(b.text, s.stage)
		} else if b.text = f.appendCall(format, b.text, s); format.err != nil {
			return fmt.Errorf("block %s: %w", s.call.Block.Name, format.err)
		}
	}
	return nil
}

func (f *file) appendCall(format *formatter, out []byte, s *step) []byte {
	block, g, symbols := s.call.Block, s.gadget, f.circuit.Symbols
	compile := func(t *template) {
		gates, axes := f.target.statements(block.Gates)
		format.compile(t, gates, axes, "")
	}
	if s.call.Layout != nil {
		out = appendLayoutMark(out, s.call.Layout)
	}
	if g == nil {
		doc := block.Doc
		if f.target.lower != nil {
			doc = ""
		}
		compile(&format.scratch)
		return format.fill(appendCallMark(out, block.Name, doc), &format.scratch, f.qubits, s.call.Angle, symbols)
	}

	format.placed = format.placed[:0]
	for _, q := range s.call.Qubits {
		if uint(q) < uint(len(f.qubits)) {
			format.placed = append(format.placed, f.qubits[q])
		}
	}
	if len(s.call.Qubits) != block.Width || len(format.placed) != block.Width {
		format.fail("it takes %d of the %d qubits, and is given %v", block.Width, len(f.qubits), s.call.Qubits)
		return out
	}
	if g.name == "" {
		g.compile.Do(func() { compile(&g.template) })
		return format.fill(appendCallMark(out, block.Name, ""), &g.template, format.placed, s.call.Angle, symbols)
	}
	out = append(out, g.name...)
	if g.hasParameter {
		out = append(format.appendAngle(append(out, '('), s.call.Angle, symbols), ')')
	}
	for i, name := range format.placed {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(out, ' '), name...)
	}
	return append(out, ";\n"...)
}
