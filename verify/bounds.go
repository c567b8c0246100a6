package verify

import (
	"cmp"
	"math"
	"slices"

	"qwoac/ansatz"
	"qwoac/cvrp"
)

// Bounds allow for rounding and nothing more.
const (
	wholeBound  = 1e-9
	gadgetBound = 1e-10

	// A phase is a sum of many angles, each rounded to 53 bits, so its error grows with its size.
	roundingPerRadian = 1e-14
	roundingPerGate   = 1e-15
	// widestBound is the most that rounding may excuse. A wider bound would hide real faults.
	widestBound = 1e-3
)

// phaseBound is for one basis state, so that even a small γ hides as little as can be.
func phaseBound(gates int, largestPhase float64) float64 {
	return 1e-11 + roundingPerGate*float64(gates) + roundingPerRadian*largestPhase
}

// largestPhase bounds the phase that all the stages together give any state.
func (j *job) largestPhase() (radians float64) {
	in := j.spec.Problem.Instance
	var length, unitCost, cost float64
	for _, row := range in.Distance[1:] { // a customer is left once, and perhaps reached from the depot
		length += slices.Max(row)
	}
	trips := j.encoding.Customers
	if j.spec.Problem.Routes == ansatz.Joined {
		trips = min(trips, j.encoding.Vehicles)
	}
	length += float64(trips) * slices.Max(in.Distance[0])
	for _, v := range in.Fleet {
		unitCost, cost = max(unitCost, v.UnitCost), cost+v.FixedCost
	}
	least := slices.MinFunc(in.Fleet, func(a, b cvrp.Vehicle) int { return cmp.Compare(a.Capacity, b.Capacity) }).Capacity
	cost += unitCost*length + j.spec.Problem.PenaltyPerLoad()*float64(max(0, in.TotalDemand()-least))
	for _, s := range j.plan.Stages {
		if s.Operation == ansatz.Diagonal {
			radians += math.Abs(s.Angle) * cost
		} else {
			radians += math.Abs(s.Angle)
		}
	}
	return radians
}

// phaseRounding returns how far rounding in the phases can move the final state.
func (j *job) phaseRounding() float64 { return roundingPerRadian * j.largestPhase() }

// walkErrors returns how far the qubitized walks together may move the final state.
func (j *job) walkErrors() (sum float64) {
	for _, s := range j.plan.Stages {
		if s.Operation == ansatz.TranspositionWalk {
			sum += s.Walk.Error
		}
	}
	return sum
}

// digits finds out whether a file's angles were cut short, as Cirq cuts them to ten decimals of π.
// One angle at full precision shows that they were not.
type digits struct {
	decimals int // that the longest angle has, in radians or in π
	long     int // angles with so many decimals that they are no round numbers
}

// The decimals that count as cut short. Fewer make a real difference, and more make none.
const fewestDecimals, mostDecimals = 9, 12

func (d *digits) add(angle float64) {
	if angle == 0 || d.decimals > mostDecimals {
		return
	}
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-15*math.Abs(x) }
	decimals := 0
	for decimals <= mostDecimals && !isWhole(angle*math.Pow10(decimals)) && !isWhole(angle/math.Pi*math.Pow10(decimals)) {
		decimals++
	}
	if d.decimals = max(d.decimals, decimals); decimals >= fewestDecimals/2 {
		d.long++
	}
}

// cutOff returns the most that cutting has changed one angle by, and all of them together.
func (j *job) cutOff(d digits) (each, all float64) {
	if j.options.Strict || d.decimals < fewestDecimals || d.decimals > mostDecimals {
		return 0, 0
	}
	each = math.Pi / 2 / math.Pow10(d.decimals)
	return each, each * float64(d.long)
}

// finite counts a deviation that is not a number as the greatest there is.
func finite(deviation float64) float64 {
	if deviation <= farthest {
		return deviation
	}
	return farthest
}
