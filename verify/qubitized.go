package verify

import (
	"fmt"
	"math"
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
	stage     stage
	size      int                // of an index register
	registers [2][]circuit.Qubit // i and j
	signal    *signal
}

func (c *blockCheck) checkQubitized(s stage) error {
	n, size, data := c.encoding.Customers, c.encoding.PermBits(), c.encoding.DataBits()
	q := &qubitizedCheck{c, s, size, [2][]circuit.Qubit{span(nil, data, size), span(nil, data+size, size)}, newSignal(n, s.angle)}
	if !c.marked {
		c.skipIdle()
	}
	c.reserved += 2 * size
	defer func() { c.reserved -= 2 * size }()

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
	erase.fields, erase.start, erase.spreads = uniform.fields, uniform.act(0, nil), true
	if err := q.onBoth(erase, "unprepare"); err != nil {
		return err
	}
	return q.checkAngles()
}

func (q *qubitizedCheck) onBoth(k *contract, action string) error {
	q.begin("qubitized walk: positions", gadgetBound)
	for r, register := range q.registers {
		if err := q.expect(k, register); err != nil {
			return q.blame(err, "%v: %s %c", q.stage, action, "ij"[r])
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
	p := &proof{contract: &contract{fields: []field{{"position", q.size}}}, gadget: q.local, names: q.names, patient: true}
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
			fields: p.fields, inputs: inputs, live: ones(q.size), spreads: true,
			act: func(input uint64, out []term) []term { return append(out, columns[input]...) },
		}
	}
	return withColumns(columns[0]), withColumns(columns[1]), q.blame(err, "%v: prepare j", q.stage)
}

func (q *qubitizedCheck) checkReflect() error {
	var turn complex128
	k := &contract{
		fields: []field{{"i", q.size}, {"j", q.size}}, inputs: between(0, 1<<(2*q.size)), live: ones(2 * q.size), endsEarly: true,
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
	if err := q.expect(k, slices.Concat(q.registers[:]...)); err != nil {
		return q.blame(err, "%v: reflect", q.stage)
	}
	q.signal.reflectBy(turn)
	return nil
}

// isLast guesses whether the select just checked ends the walk.
func (q *qubitizedCheck) isLast() bool {
	if !q.marked {
		distance, _ := q.signal.distance()
		return distance <= q.spec.Walk.Error
	}
	end := q.tape.find(0, maxGadget, beginsStage)
	return q.tape.find(q.tape.find(1, end, beginsCall)+1, end, beginsCall) == end
}

func (q *qubitizedCheck) checkAngles() error {
	t := q.begin("qubitized walk: angles", q.spec.Walk.Error+gadgetBound)
	distance, x := q.signal.distance()
	t.Deviation = max(t.Deviation, distance)
	t.Detail = "as read from the gates, against the true walk at every eigenvalue, with leakage as error"
	if distance <= t.Bound {
		return nil
	}
	return &Failure{
		Block: q.stage.String(), Reason: "its angles do not make the walk", Input: fmt.Sprintf("the eigenvalue %.6g", x),
		Got: fmt.Sprintf("an error of %.3g", distance), Want: fmt.Sprintf("at most %.3g", q.spec.Walk.Error),
	}
}

// signal follows an eigenvector of A through its plane, for every eigenvalue that A can have.
// Those of the sum of all swaps are whole numbers, from −C(n,2) to C(n,2).
type signal struct {
	points []point
}

type point struct {
	x, y          float64
	inside, apart complex128 // along |s⟩ and across it, over the true walk's phase
}

func newSignal(n int, t float64) *signal {
	pairs := n * (n - 1) / 2
	s := &signal{}
	for sum := -pairs; sum <= pairs; sum++ {
		x := (1 + float64(n-1)*float64(sum)/float64(pairs)) / float64(n)
		undo := cmplx.Rect(1, ansatz.QubitizedTime(t, n)*x)
		s.points = append(s.points, point{x: x, y: math.Sqrt(max(0, 1-x*x)), inside: undo})
	}
	return s
}

func (s *signal) selectBy(angle float64) {
	sin, cos := math.Sincos(angle)
	for i, p := range s.points {
		along, across := complex(0, -sin*p.x), complex(0, -sin*p.y)
		s.points[i].inside = (complex(cos, 0)+along)*p.inside + across*p.apart
		s.points[i].apart = across*p.inside + (complex(cos, 0)-along)*p.apart
	}
}

func (s *signal) reflectBy(turn complex128) {
	for i := range s.points {
		s.points[i].inside *= turn
	}
}

// distance returns the greatest distance from the true walk at the best global phase, and the
// eigenvalue that has it.
func (s *signal) distance() (distance, x float64) {
	at := func(phase float64) (worst, x float64) {
		want := cmplx.Rect(1, phase)
		for i := range s.points {
			p := &s.points[i]
			if d := norm(p.inside-want) + norm(p.apart); d > worst {
				worst, x = d, p.x
			}
		}
		return math.Sqrt(worst), x
	}
	// The best phase is no further from any one point's than the distance allows.
	middle := cmplx.Phase(s.points[0].inside)
	reach, _ := at(middle)
	low, high := middle-reach, middle+reach
	for range 48 {
		left, right := low+0.49*(high-low), high-0.49*(high-low)
		leftDistance, _ := at(left)
		if rightDistance, _ := at(right); leftDistance < rightDistance {
			high = right
		} else {
			low = left
		}
	}
	return at(low)
}
