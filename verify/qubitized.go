package verify

import (
	"fmt"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
)

// maxDegree is the most selects that a walk may have.
const maxDegree = 1 << 14

// qubitizedCheck follows the calls that ansatz/qubitized.go lays down. It reads each angle from
// the gates, and then works out how far that sequence of angles is from the true walk.
type qubitizedCheck struct {
	*blockCheck
	stage     ansatz.Stage
	size      int                // of an index register
	registers [2][]circuit.Qubit // i and j
	signal    *signal
}

func (c *blockCheck) checkQubitized(s ansatz.Stage) error {
	n, size, data := c.encoding.Customers, c.encoding.PermBits(), c.encoding.DataBits()
	q := &qubitizedCheck{c, s, size, [2][]circuit.Qubit{span(nil, data, size), span(nil, data+size, size)}, newSignal(n, s.Angle)}

	uniform := superposing(between(0, uint64(n))(), field{"position", size})
	if err := q.onBoth(uniform, "prepare"); err != nil {
		return err
	}
	prepare, unprepare, err := q.learnPrepare()
	for degree := 1; err == nil; degree++ {
		var angle float64
		if angle, err = q.checkSelect(degree); err != nil {
			return err
		}
		q.signal.selectBy(angle)
		if q.isLast() || degree == maxDegree {
			break
		}
		if err = q.onBoth(unprepare, "unprepare"); err == nil {
			err = q.checkReflect()
		}
		if err == nil {
			err = q.onBoth(prepare, "prepare")
		}
	}
	if err != nil {
		return err
	}
	// Whatever is not uniform by now is already counted as error, wherever it goes.
	erase := idle()
	erase.fields, erase.start = uniform.fields, uniform.act(0, nil)
	if c.inLastLayer(s) {
		c.close(span(nil, 0, n*size))
	}
	if err := q.onBoth(erase, "unprepare"); err != nil {
		return err
	}
	return q.checkAngles()
}

func (q *qubitizedCheck) onBoth(k *contract, action string) error {
	q.begin("qubitized walk: positions", gadgetBound)
	for r, register := range q.registers {
		if err := q.expect(k, register, func() string { return fmt.Sprintf("%v: %s %c", q.stage, action, "ij"[r]) }); err != nil {
			return err
		}
	}
	return nil
}

// learnPrepare reads the matrix U of the gadget in hand, which is known to take 0 to the uniform
// superposition. It returns the contracts of U and of its inverse.
func (q *qubitizedCheck) learnPrepare() (prepare, unprepare *contract, err error) {
	var columns [2][][]term
	columns[0], columns[1] = make([][]term, 1<<q.size), make([][]term, 1<<q.size)
	inputs := between(0, 1<<q.size)
	p := &proof{contract: &contract{fields: []field{{"position", q.size}}}, gadget: q.local, names: q.names}
	err = p.newRunner(q.ctx).run(inputs(), func(input uint64, got []term, _ float64) {
		for _, t := range got {
			if t.bits < 1<<q.size { // else the columns are short, and no gates can match them
				columns[0][input] = append(columns[0][input], t)
				columns[1][t.bits] = append(columns[1][t.bits], term{input, cmplx.Conj(t.amplitude)})
			}
		}
	})
	withColumns := func(columns [][]term) *contract {
		return &contract{
			fields: p.fields, inputs: inputs, live: ones(q.size),
			act: func(input uint64, out []term) []term { return append(out, columns[input]...) },
		}
	}
	return withColumns(columns[0]), withColumns(columns[1]), err
}

func (q *qubitizedCheck) checkReflect() error {
	var turn complex128
	k := &contract{
		fields: []field{{"i", q.size}, {"j", q.size}}, inputs: between(0, 1<<(2*q.size)), live: ones(2 * q.size),
		learn: func(r *runner) error {
			var phases [2]complex128
			err := r.run([]uint64{0, 1}, func(input uint64, got []term, _ float64) { phases[input] = got[0].amplitude })
			turn = direction(phases[0] * cmplx.Conj(phases[1]))
			return err
		},
		act: func(input uint64, out []term) []term {
			if input == 0 {
				return append(out, term{0, turn})
			}
			return append(out, term{input, 1})
		},
	}
	err := q.expect(k, slices.Concat(q.registers[:]...), func() string { return fmt.Sprintf("%v: reflect", q.stage) })
	q.signal.reflectBy(turn)
	return err
}

// isLast reports whether, by the marks, the select just checked ends the walk.
func (q *qubitizedCheck) isLast() bool {
	end := q.tape.find(0, maxGadget, beginsStage)
	return q.tape.find(q.tape.find(1, end, beginsCall)+1, end, beginsCall) == end
}

func (q *qubitizedCheck) checkAngles() error {
	t := q.begin("qubitized walk: angles", q.stage.Walk.Error+gadgetBound)
	distance, x := q.signal.distance()
	t.Deviation = max(t.Deviation, distance)
	t.Detail = "as read from the gates, against the true walk at every eigenvalue, with leakage as error"
	if distance <= t.Bound || q.suspect != nil { // a suspect's angle is not known
		return nil
	}
	return q.suspend(&Failure{
		Block: q.stage.String(), Reason: "its angles do not make the walk", Input: fmt.Sprintf("the eigenvalue %.6g", x),
		Got: fmt.Sprintf("an error of %.3g", distance), Want: fmt.Sprintf("at most %.3g", q.stage.Walk.Error),
	}, nil, 0)
}
