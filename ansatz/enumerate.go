package ansatz

import "iter"

// AllStates yields each of the algorithm's states, in a fixed order. It takes n!·Kⁿ steps however
// few they are. The state's slices are reused, and must not be changed.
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
			for code := range e.Customers {
				if placed[code] {
					continue
				}
				s.Perm[position], placed[code] = code, true
				for s.Assign[position] = range e.Vehicles {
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
