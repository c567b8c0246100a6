package verify

import (
	"errors"
	"fmt"
	"slices"

	"qwoac/circuit"
	"qwoac/internal/words"
	"qwoac/sim/sparse"
)

// maxLookahead is how many gates may be held while it is open whether they belong to a stage.
const maxLookahead = 1 << 21

// runUntilRight ends the stage at the first gate after which it has done its job.
func (p *phaseCheck) runUntilRight(stage) error {
	first, w := p.tape.consumed+1, newWatch(p.batches[0], p.tape.width)
	var closest *Failure
	for {
		witness, away := w.witness()
		gates := p.nextWith(0, witness, away)
		if !away || len(gates) == 0 {
			err := p.compare()
			if err == nil && p.gates == 0 {
				return p.runWhileRight(w)
			}
			failure, failed := errors.AsType[*Failure](err)
			if !failed {
				return err
			}
			if closest == nil || !away || failure.deviation < closest.deviation {
				closest, failure.undecided = failure, true
				failure.Reason = fmt.Sprintf("no run of gates from gate %d on is this stage; after %s, %s",
					first, words.Count(p.gates, "gate"), failure.Reason)
			}
		}
		if len(gates) == 0 {
			return closest
		}
		w.touch(gates)
		err := p.take(len(gates))
		if _, failed := errors.AsType[*Failure](err); failed {
			closest.Reason += ", and later " + sparse.ErrSpread.Error()
			return closest
		} else if err != nil {
			return err
		}
	}
}

// runWhileRight is for a stage with nothing to do, as when γ = 0, which may have gates all the
// same. It consumes as many as do nothing.
func (p *phaseCheck) runWhileRight(w *watch) error {
	for ahead := 0; ahead < maxLookahead; {
		witness, away := w.witness()
		if !away && ahead > 0 && p.compare() == nil {
			p.tape.consume(ahead)
			ahead = 0
		}
		gates := p.nextWith(ahead, witness, away)
		if w.touch(gates); len(gates) == 0 || p.apply(gates) != nil {
			break
		}
		ahead, p.gates = ahead+len(gates), p.gates+len(gates)
	}
	return p.ctx.Err()
}

// nextWith returns the gates from a position up to the next that might bring every qubit home.
func (p *phaseCheck) nextWith(from int, witness circuit.Qubit, away bool) []circuit.Gate {
	last := p.tape.search(from, from+phaseStride-1, func(g *circuit.Gate) bool {
		return !away || slices.Contains(g.Operands(), witness)
	})
	return p.tape.peek(last + 1)[from:]
}

// watch tells when every qubit of a batch is home, holding what it began with. While one qubit is
// away there is no need to look at the others.
type watch struct {
	batch   *sparse.Batch
	homes   [][]uint64
	touched []circuit.Qubit // since they were last seen at home
	listed  []bool
}

func newWatch(batch *sparse.Batch, width int) *watch {
	w := &watch{batch: batch, homes: make([][]uint64, width), listed: make([]bool, width)}
	for q := range w.homes {
		column, _ := batch.Column(circuit.Qubit(q))
		w.homes[q] = slices.Clone(column)
	}
	return w
}

func (w *watch) touch(gates []circuit.Gate) {
	for i := range gates {
		for _, q := range gates[i].Operands() {
			if !w.listed[q] {
				w.listed[q], w.touched = true, append(w.touched, q)
			}
		}
	}
}

// witness returns a qubit that is away, if any is.
func (w *watch) witness() (q circuit.Qubit, away bool) {
	for ; len(w.touched) > 0; w.touched = w.touched[1:] {
		q = w.touched[0]
		if column, ok := w.batch.Column(q); !ok || !slices.Equal(column, w.homes[q]) {
			return q, true
		}
		w.listed[q] = false
	}
	return 0, false
}
