package ansatz

import (
	"fmt"
	"iter"
	"slices"
)

// Preparation lays down the steps that take |0⟩ to the uniform superposition of the canonical
// solutions. Each step is small enough to check on every input, and together they leave no garbage.
//
// Unequal vehicles take the RelabellingShuffle, and then draw the vehicles from the last position down.
//
// Equal vehicles insert the customers in order, so that routes open in the order of their smallest
// customers. With k routes open, code m opens one more at the end, follows one of the m customers
// before it, or takes the front of one of the k routes. It enters at position m, and moves down a
// position at a time until it stops. Finding it again clears the choice. Until the last steps,
// assignment block 0 holds k − 1, and the low bit of any other is its head: 1 if a route begins there.
type Preparation struct {
	Encoding
	problem Problem
	inserts bool // the vehicles are equal, and there is more than one
	routes  int  // the most vehicles that a state can name
	// odds[m][k−1] is the ways to finish from m customers in k + 1 routes, over those from k routes.
	// The numbers of ways overflow, and their ratios do not.
	odds [][]float64
}

// PrepAction is what one step of a Preparation does to its Fields. Each action is exact up to one
// phase common to all its inputs.
type PrepAction int

// Insertion has markers on the first work qubits. Moving is 1 while code M is on its way, and
// fronting if that is to the front of a route. The flag is 1 just after it has stopped. While it is
// fronting, the counter has all its bits set, less the heads still to pass; otherwise it is 0.
const (
	// Tabulate makes the uniform superposition of Tabulated.
	Tabulate PrepAction = iota
	// ShuffleIn is a step of the RelabellingShuffle.
	ShuffleIn
	// DrawVehicle draws the vehicle at position J by VehicleChances, given the one after it.
	DrawVehicle

	// Write puts code M at position M.
	Write
	// Enter chooses by EntryChances. To open a route it counts one more, and sets head M and the flag.
	// To follow it sets moving, and to take a front it sets moving and fronting.
	Enter
	// PickRoute, if fronting, sets the counter to pass 0 … k − 1 heads, each with the same chance.
	PickRoute
	// Stop, if moving and not fronting, clears moving and sets the flag with chance 1/J.
	Stop
	// Shift swaps the customers at positions J − 1 and J if moving, and clears the flag.
	Shift
	// Pass, if fronting and head J − 1 is set, adds 1 to the counter. If that overflows, it clears
	// moving and fronting and sets the flag. Then, if moving, it swaps heads J − 1 and J.
	Pass
	// Arrive clears the markers, which are all set exactly when code M has reached position 0.
	Arrive
	// Number replaces head J by the count in block 0, and takes that head off the count.
	Number
)

// String names the action for messages and gates.
func (a PrepAction) String() string {
	return [...]string{"tabulate", "shuffle", "draw_vehicle", "write", "enter", "pick_route", "stop", "shift", "pass", "arrive", "number"}[a]
}

// PrepStep is one action, for code M at position J.
type PrepStep struct {
	Action  PrepAction
	Shuffle ShuffleAction // for ShuffleIn
	M, J    int
}

// ShuffleStep returns the step of the shuffle that a ShuffleIn is.
func (s PrepStep) ShuffleStep() ShuffleStep { return ShuffleStep{s.Shuffle, s.M, s.J} }

// BeginsRound reports whether the step brings a code in. On the way from |0⟩ it finds all the markers 0,
// so the start state may give each round a run of work qubits of its own for them.
func (s PrepStep) BeginsRound() bool {
	return s.Action == Write || s.Action == ShuffleIn && s.Shuffle == Open
}

// String names the step for messages.
func (s PrepStep) String() string {
	switch s.Action {
	case Tabulate:
		return "the table"
	case ShuffleIn:
		return s.ShuffleStep().String()
	case DrawVehicle, Number:
		return fmt.Sprintf("the vehicle at position %d", s.J)
	}
	return fmt.Sprintf("%v, with m = %d and j = %d", s.Action, s.M, s.J)
}

// maxTabulatedCanonical is the largest n for which one table takes fewer gates than the steps.
const maxTabulatedCanonical = 4

// OrdersRoutes reports whether the routes of every state stand in the order of their smallest
// customers, so that vehicle k serves no code below k, and the codes of neighbours differ by at most 1.
func (p Problem) OrdersRoutes() bool { return p.Algorithm == Indexed && p.Instance.EqualFleet() }

// Preparation returns the way to the start state of an Indexed problem.
func (p Problem) Preparation() *Preparation {
	e := p.Encoding()
	prep := &Preparation{Encoding: e, problem: p, inserts: e.Vehicles > 1 && p.OrdersRoutes(), routes: e.Vehicles}
	if !prep.inserts {
		return prep
	}
	prep.routes, prep.odds = min(e.Customers, e.Vehicles), make([][]float64, e.Customers+1)
	prep.odds[e.Customers] = append(slices.Repeat([]float64{1}, prep.routes-1), 0)
	for m := e.Customers - 1; m > 1; m-- { // ways(m, k) = (m + k)·ways(m + 1, k) + ways(m + 1, k + 1)
		next := prep.odds[m+1]
		prep.odds[m] = make([]float64, prep.routes)
		for k := 1; k < prep.routes; k++ {
			prep.odds[m][k-1] = next[k-1] * (float64(m+k+1) + next[k]) / (float64(m+k) + next[k-1])
		}
	}
	return prep
}

// Steps yields the steps in order.
func (p *Preparation) Steps() iter.Seq[PrepStep] {
	return func(yield func(PrepStep) bool) {
		for m := 1; m <= p.Customers; m++ {
			for _, step := range p.round(m) {
				if !yield(step) {
					return
				}
			}
		}
	}
}

// Backward yields the steps from the last to the first.
func (p *Preparation) Backward() iter.Seq[PrepStep] {
	return func(yield func(PrepStep) bool) {
		for m := p.Customers; m >= 1; m-- {
			for _, step := range slices.Backward(p.round(m)) {
				if !yield(step) {
					return
				}
			}
		}
	}
}

// round lists the steps that bring in code m or, for m = n, those that settle the vehicles.
func (p *Preparation) round(m int) (steps []PrepStep) {
	switch {
	case m == p.Customers && !p.inserts && p.Vehicles > 1:
		for j := m - 1; j >= 0; j-- {
			steps = append(steps, PrepStep{Action: DrawVehicle, J: j})
		}
	case p.tabulates():
		if m == 1 && p.Customers > 1 {
			steps = append(steps, PrepStep{Action: Tabulate})
		}
	case m == p.Customers:
		for j := m - 1; j > 0 && p.inserts; j-- {
			steps = append(steps, PrepStep{Action: Number, J: j})
		}
	case p.inserts:
		return insertion(m)
	default:
		for _, s := range cheapestRound(m) {
			steps = append(steps, PrepStep{ShuffleIn, s.Action, s.M, s.J})
		}
	}
	return steps
}

func insertion(m int) []PrepStep {
	step := func(action PrepAction, j int) PrepStep { return PrepStep{Action: action, M: m, J: j} }
	steps := []PrepStep{step(Write, m), step(Enter, m)}
	if m > 1 {
		steps = append(steps, step(PickRoute, m))
	}
	for j := m; j > 1; j-- {
		steps = append(steps, step(Stop, j), step(Shift, j), step(Pass, j))
	}
	return append(steps, step(Stop, 1), step(Shift, 1), step(Arrive, 0))
}

func (p *Preparation) tabulates() bool { return p.Customers <= maxTabulatedCanonical }

// Shape returns a key that two steps share only if they do the same to their own qubits.
func (p *Preparation) Shape(s PrepStep) PrepStep {
	switch s.Action {
	case ShuffleIn:
		later := min(s.J, 1)
		if s.Shuffle == Choose {
			s.M -= s.J - later
		}
		s.J = later
	case PickRoute, Pass:
		s.M, s.J = min(s.M, p.routes), 0
	case Stop:
		s.M = min(s.M, s.J+1)
	case Shift:
		s.J = max(s.J, s.M-1)
	case Number:
		s.J = min(s.J, p.routes)
	}
	return s
}

// MostRoutes returns how many routes so many customers can make.
func (p *Preparation) MostRoutes(customers int) int { return min(customers, p.routes) }

// VehicleChances returns the chance of each vehicle code up to most at a position, given that it is
// no greater. Code v weighs C(position + v, v), which counts the ways to fill the positions before.
func (p *Preparation) VehicleChances(position, most int) []float64 {
	chances := make([]float64, most+1)
	chances[most] = float64(position+1) / float64(position+most+1)
	for v := most; v > 0; v-- {
		chances[v-1] = chances[v] * float64(v) / float64(position+v)
	}
	return chances
}

// EntryChances returns how code m enters k routes: by opening one more, by following a customer, or
// at the front of a route.
func (p *Preparation) EntryChances(m, k int) (open, follow, front float64) {
	odds := p.odds[m+1][k-1]
	places := float64(m+k) + odds
	return odds / places, float64(m) / places, float64(k) / places
}
