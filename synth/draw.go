package synth

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
	"qwoac/synth/internal/parity"
)

// maxTabulatedDraw is the most values for which one table over a bound and a draw is tried. It takes
// about K²/2 CX and no work qubit, and addDraw takes about 2K·log₂K.
const maxTabulatedDraw = 32

func (r *preparer) drawVehicle(step ansatz.PrepStep) *circuit.Block {
	chances := func(most int) []float64 { return r.VehicleChances(step.J, most) }
	table := func(b *logic.Builder, f []logic.Word) {
		given, least := len(f[0]), 0
		if given == 0 {
			least = r.Vehicles - 1
		}
		var outcomes []outcome
		for most := least; most < r.Vehicles; most++ {
			for code, chance := range chances(most) {
				outcomes = append(outcomes, outcome{uint64(most - least | code<<given), chance})
			}
		}
		b.Add(tabulate(outcomes, given, b.Width(), anyParity)...)
	}
	var forms []form
	if step.J < r.Customers-1 {
		forms = append(forms, func(b *logic.Builder, f []logic.Word) { addDraw(b, f[0], f[1], r.Vehicles, chances) })
	}
	if len(forms) == 0 || r.Vehicles <= maxTabulatedDraw {
		forms = append(forms, table)
	}
	return r.cheapest(step, step.J, fmt.Sprintf("draw the vehicle at position %d, no later than the next", step.J), forms...)
}

// addDraw takes a word from 0 to the codes up to a bound, which is below count. The weights of the
// codes up to one bound must be in proportion to those up to any other.
//
// It goes from the top bit down. A bit's chance depends on the bits drawn so far, unless those are
// tight: equal to the bound's. Then it depends on the bound alone. So no table runs over both words.
func addDraw(b *logic.Builder, bound, word logic.Word, count int, weights func(most int) []float64) {
	turns := make([][]float64, count) // by bound and bit: the turn while tight
	for most := range turns {
		weights := weights(most)
		for bit := range word {
			low := most &^ (2<<bit - 1)
			middle := min(low+1<<bit, most+1)
			turns[most] = append(turns[most], turnFor([2]float64{floats.Sum(weights[low:middle]), floats.Sum(weights[middle:])}))
		}
	}
	var draw func(bit int, tight logic.Word)
	draw = func(bit int, tight logic.Word) {
		above := word[bit+1:]
		// Below the bound, all the codes that begin alike can occur, as for the bound that is the last of them.
		loose := func(code int) float64 { return turns[min(code|(2<<bit-1), count-1)][bit] }
		byWord, byBound := parity.NewTable(len(above)), parity.NewTable(len(bound)+len(tight))
		for most := range count {
			byWord.Set(most>>(bit+1), loose(most))
			byBound.Set(most, 0)
			byBound.Set(most|len(tight)<<len(bound), turns[most][bit]-loose(most))
		}
		place(b, byWord.Turn(), above, word[bit:bit+1])
		place(b, byBound.Turn(), bound, tight, word[bit:bit+1])
		if bit == 0 {
			return
		}
		same, still := word[bit], b.Borrow()
		b.Around(func() {
			b.Around(func() { b.CX(bound[bit], same); b.X(same) }, func() {
				if len(tight) == 0 {
					b.CX(same, still)
				} else {
					b.Toffoli(tight[0], same, still)
				}
			})
		}, func() { draw(bit-1, logic.Word{still}) })
		b.Release(still)
	}
	draw(len(word)-1, nil)
}
