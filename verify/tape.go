package verify

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// tape is a window on a stream, whose gates it checks for sense and gives constant angles.
// Positions count gates from the first one not yet consumed.
type tape struct {
	stream circuit.Stream
	width  int
	values []float64
	layers []ansatz.Layer // the spec's, with the values of the symbols

	next  func() (circuit.Chunk, error, bool)
	close func()
	ended bool
	err   error // why the tape ended early; it outranks any verdict

	buffer   []circuit.Gate
	head     int // of buffer
	consumed int
	marks    []mark // those at or after the head
	passed   mark   // the last one before it
}

// mark is the start of a chunk.
type mark struct {
	at           int // how many gates precede it in the stream
	line, layer  int
	stage, block string
	layout       []circuit.Qubit
}

// load opens the circuit. The caller must close the tape.
func (j *job) load(ctx context.Context) (*tape, error) {
	stream, err := j.open()
	if err != nil {
		return nil, err
	}
	t := &tape{stream: stream, width: stream.Declarations().Width}
	if t.values, t.layers, err = j.bind(stream.Declarations().Symbols); err != nil {
		return nil, err
	}
	next, stop := iter.Pull2(stream.Chunks())
	t.close = stop
	t.next = func() (circuit.Chunk, error, bool) { //nolint:staticcheck // the order is iter.Pull2's
		if err := ctx.Err(); err != nil {
			return circuit.Chunk{}, err, true
		}
		return next()
	}
	return t, nil
}

// read takes in one more chunk, if there is one.
func (t *tape) read() bool {
	if t.ended {
		return false
	}
	chunk, err, ok := t.next()
	if !ok || err != nil {
		t.ended, t.err = true, err
		return false
	}
	if t.head > len(t.buffer)/2 {
		t.buffer, t.head = t.buffer[:copy(t.buffer, t.buffer[t.head:])], 0
	}
	t.marks = append(t.marks, mark{t.consumed + t.held(), chunk.Line, chunk.Layer, chunk.Stage, chunk.Block, slices.Clone(chunk.Layout)})
	start := len(t.buffer)
	t.buffer = append(t.buffer, chunk.Gates...)
	for i := start; i < len(t.buffer); i++ {
		if err := resolve(&t.buffer[i], t.width, t.values); err != nil {
			t.buffer, t.ended, t.err = t.buffer[:i], true, fmt.Errorf("gate %d: %w", t.consumed+i-t.head+1, err)
		}
	}
	return true
}

// resolve checks a gate for sense, and gives it a constant angle.
func resolve(g *circuit.Gate, width int, values []float64) error {
	err := g.CheckAt(width, values)
	if err == nil {
		g.Angle = circuit.Radians(g.Angle.Value(values))
	}
	return err
}

// drain reads to the end of the stream.
func (t *tape) drain() {
	for !t.endsAt(0) {
		t.consume(t.held())
	}
}

func (t *tape) held() int { return len(t.buffer) - t.head }

// peek returns the next gates: count of them, unless the stream ends first. They are valid until
// the tape is next used.
func (t *tape) peek(count int) []circuit.Gate {
	for t.held() < count && t.read() {
		continue
	}
	return t.buffer[t.head:][:min(count, t.held())]
}

// endsAt reports whether no gate lies at or beyond a position.
func (t *tape) endsAt(position int) bool { return len(t.peek(position+1)) <= position }

func (t *tape) consume(count int) {
	t.head, t.consumed = t.head+count, t.consumed+count
	for len(t.marks) > 0 && t.marks[0].at < t.consumed {
		t.passed, t.marks = t.marks[0], t.marks[1:]
	}
}

// find returns the position of the first mark from a position on that satisfies is, or else of
// the end of the stream. It gives up at limit, and returns that.
func (t *tape) find(from, limit int, is func(*mark) bool) int {
	for i := 0; ; i++ {
		if i == len(t.marks) && (t.held() > limit || !t.read()) {
			return min(limit, t.held())
		}
		if position := t.marks[i].at - t.consumed; position >= limit || position >= from && is(&t.marks[i]) {
			return min(limit, position)
		}
	}
}

func beginsStage(m *mark) bool { return m.stage != "" }

func beginsCall(m *mark) bool { return m.stage != "" || m.block != "" }

// markAt merges the marks at a position, the later overriding the earlier.
func (t *tape) markAt(position int) (merged mark) {
	t.peek(position + 1)
	for _, m := range t.marks {
		if m.at > t.consumed+position {
			break
		}
		if m.at == t.consumed+position {
			merged.line, merged.block = m.line, m.block
			if m.stage != "" {
				merged.stage, merged.layer = m.stage, m.layer
			}
			if m.layout != nil {
				merged.layout = m.layout
			}
		}
	}
	return merged
}

// line returns where the next gate's chunk begins in its file.
func (t *tape) line() int { return max(t.passed.line, t.markAt(0).line) }
