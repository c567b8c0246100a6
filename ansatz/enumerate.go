package ansatz

import "iter"

// AllStates yields each of the algorithm's states, in a fixed order. The state's slices are reused,
// and must not be changed.
func (p Problem) AllStates() iter.Seq[State] {
	return func(yield func(State) bool) {
		e := p.Encoding()
		s := State{Perm: make([]int, e.Customers), Assign: make([]int, e.Customers)}
		placed := make([]bool, e.Customers)
		var fill func(position int) bool
		fill = func(position int) bool {
			if position == e.Customers {
				return !p.Holds(s) || yield(s)
			}
			least, most := p.vehiclesAfter(s.Assign[:position])
			for code := range e.Customers {
				if placed[code] {
					continue
				}
				s.Perm[position], placed[code] = code, true
				for s.Assign[position] = least; s.Assign[position] <= most; s.Assign[position]++ {
					if !fill(position + 1) {
						return false
					}
				}
				placed[code] = false
			}
			return true
		}
		fill(0)
	}
}

// vehiclesAfter bounds the vehicle that can follow those of the earlier positions.
func (p Problem) vehiclesAfter(earlier []int) (least, most int) {
	most = len(p.Instance.Fleet) - 1
	if p.Algorithm == PS {
		return 0, most
	}
	if len(earlier) > 0 {
		least = earlier[len(earlier)-1]
	}
	if p.Instance.EqualFleet() {
		most = min(most, least+1)
	}
	return least, most
}
