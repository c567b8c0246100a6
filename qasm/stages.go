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

// item is the start of a stage, or a call.
type item struct {
	stage  *circuit.Stage
	call   circuit.Call
	gadget *gadget // nil for a block that is written in place
}

// batch is a run of items that one worker turns into text.
type batch struct {
	items []item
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
				b.items = b.items[:0]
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

// gather fills batches with the circuit's stages and calls. It trades each for an empty one with send, until that returns nil.
func (f *file) gather(b *batch, send func() *batch) {
	gates := 0
	for i := range f.circuit.Stages {
		stage := &f.circuit.Stages[i]
		b.items = append(b.items, item{stage: stage})
		for call := range stage.Calls {
			g := f.gadgets[call.Block]
			if g == nil && call.Block.Width > 0 {
				g = newGadget(call.Block)
				f.gadgets[call.Block] = g
			}
			b.items = append(b.items, item{call: call, gadget: g})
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
	for i := range b.items {
		s := &b.items[i]
		if s.stage != nil {
			b.text = f.target.appendStageMark(b.text, s.stage)
		} else if b.text = f.appendCall(format, b.text, s); format.err != nil {
			return fmt.Errorf("block %s: %w", s.call.Block.Name, format.err)
		}
	}
	return nil
}

func (f *file) appendCall(format *formatter, out []byte, s *item) []byte {
	block, g, symbols := s.call.Block, s.gadget, f.circuit.Symbols
	compile := func(t *template) {
		gates, axes := f.target.statements(block.Gates)
		format.compile(t, gates, axes, "")
	}
	if s.call.Layout != nil {
		out = f.target.appendLayoutMark(out, s.call.Layout)
	}
	doc := block.Doc
	if f.target.lower != nil {
		doc = ""
	}
	if g == nil {
		compile(&format.scratch)
		return format.fill(f.target.appendCallMark(out, block.Name, doc), &format.scratch, f.qubits, s.call.Angle, symbols)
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
	if g.name == "" || !g.takes(s.call.Angle) {
		g.compile.Do(func() { compile(&g.template) })
		return format.fill(f.target.appendCallMark(out, block.Name, doc), &g.template, format.placed, s.call.Angle, symbols)
	}
	out = append(out, g.name...)
	if g.hasParameter {
		out = append(format.appendAngle(append(out, '('), s.call.Angle.Scale(g.unit), symbols), ')')
	}
	for i, name := range format.placed {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(out, ' '), name...)
	}
	return append(out, ";\n"...)
}
