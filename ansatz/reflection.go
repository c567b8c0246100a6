package ansatz

import "slices"

// Reflection lays down a phase on the state in which every qubit that a Preparation acts on is 0.
// Between the inverse of the preparation and the preparation, that is a phase on the start state.
//
// The Folds come first, then the phase on all the Last qubits being 0, then the inverses of the Folds.
// One clean qubit does for any number of them: once it shows that two qubits are 0, those two can
// take the next results. Where they are not 0, it no longer matters what they hold.
type Reflection struct {
	Folds []Fold
	Last  []int
	Held  int // how many work qubits it uses: the markers and, if there are Folds, the clean one after them
}

// Fold flips qubit Into unless A and B are both 0. It puts a sign on A = 1, B = 0, Into = 1, which
// makes it cheaper, and which its inverse takes off again.
type Fold struct{ A, B, Into int }

// maxUnfolded is the most qubits for which folding saves no gate.
const maxUnfolded = 4

// Reflection returns the phase on 0 for the qubits of the preparation.
func (p *Preparation) Reflection() Reflection {
	qubits := Qubits[int](append(p.blocks(), Register{First: p.DataBits(), Size: p.Markers()})...)
	if len(qubits) <= maxUnfolded {
		return Reflection{Last: qubits, Held: p.Markers()}
	}
	clean := p.DataBits() + p.Markers()
	r := Reflection{Held: p.Markers() + 1}
	// On the way up, each pair goes into a qubit of the pair before.
	var results []int
	into := clean
	for pair := range slices.Chunk(qubits, 2) {
		if len(pair) == 1 {
			results = append(results, pair[0])
			break
		}
		r.Folds, results = append(r.Folds, Fold{pair[0], pair[1], into}), append(results, into)
		into = pair[1]
	}
	// On the way down, each result and those above it go into the other qubit of the pair before.
	top := results[len(results)-1]
	for i := len(results) - 2; i > 0; i-- {
		into = qubits[2*(i-1)]
		r.Folds, top = append(r.Folds, Fold{results[i], top, into}), into
	}
	r.Last = []int{clean, top}
	return r
}
