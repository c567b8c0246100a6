package ansatz

import (
	"math"
	"slices"
	"strconv"

	"qwoac/cvrp"
)

// Scale returns the units of γ and t in which good schedules are alike for all n and K.
//
// σ grows as √n while one move changes the cost by about the same at any n, so γ grows as √n. The
// walks are normalised by degree, so a position forgets its customer at the rate 2/n and its vehicle
// at the rate K/(n(K−1)), and t grows as the inverse of their sum.
//
// Up to the n that can be measured, tuned angles grow a little more slowly, as if with n + 2. Beyond
// it the units follow that trend.
func (e Encoding) Scale() (gamma, time float64) {
	var rate float64
	if e.Customers > 1 {
		rate += 2
	}
	if e.Vehicles > 1 {
		rate += float64(e.Vehicles) / float64(e.Vehicles-1)
	}
	const measured = 9
	n := float64(e.Customers)
	if n > measured {
		n = measured * (n + 2) / (measured + 2)
	}
	return math.Sqrt(n), n / max(1, rate)
}

// defaultSchedules holds, in the units of Scale, the schedules that do best on average at
// p = 1, 2, 4 … 32. Each serves up to the next. `make defaults` measures them: it tunes each for the
// mean gain over 80 instances with n = 3 to 6 and K = 1 to 4, from the best two points of a grid of 32.
// On other instances, up to n = 9 at p = 4, they keep 85% or more of the gain of tuning.
var defaultSchedules = []Schedule{
	{Gamma: -0.424, Time: 1.037, Beta: 1},
	{Gamma: -0.605, Time: 1.337, Beta: 0.52},
	{Gamma: -0.727, Time: 1.406, Beta: 0.3},
	{Gamma: -0.762, Time: 1.324, Beta: 0.17},
	{Gamma: -0.72, Time: 1.546, Beta: 0.11},
	{Gamma: -0.721, Time: 1.123, Beta: 0.06},
}

// runsSchedules is defaultSchedules for Runs, from the instances with K > 1. It and indexedSchedules
// keep 93% or more of the gain of tuning, and angles carried over from five customers 94% or more.
var runsSchedules = []Schedule{
	{Gamma: -0.434, Time: 1.083, Beta: 1},
	{Gamma: -0.663, Time: 1.487, Beta: 0.51},
	{Gamma: -0.792, Time: 1.61, Beta: 0.29},
	{Gamma: -0.891, Time: 1.467, Beta: 0.16},
	{Gamma: -0.826, Time: 1.679, Beta: 0.11},
	{Gamma: -0.841, Time: 1.208, Beta: 0.06},
}

// indexedSchedules is defaultSchedules for the indexed QWOA.
var indexedSchedules = []Schedule{
	{Gamma: -0.777, Time: 1.625, Beta: 1},
	{Gamma: -1.205, Time: 2.241, Beta: 0.57},
	{Gamma: -1.3, Time: 2.159, Beta: 0.41},
	{Gamma: -1.248, Time: 1.841, Beta: 0.33},
	{Gamma: -1.505, Time: 2.613, Beta: 0.18},
	{Gamma: -1.465, Time: 2.697, Beta: 0.14},
}

// Scale is Encoding.Scale for the problem's algorithm. The indexed QWOA has no units: its walk sees
// only how the costs are distributed, and that is much the same at any size once they are divided by σ.
func (p Problem) Scale() (gamma, time float64) {
	if p.Algorithm == Indexed {
		return 1, 1
	}
	return p.Encoding().Scale()
}

// DefaultSchedule returns the schedule used for so many layers when none is given.
func (p Problem) DefaultSchedule(layers int) Schedule {
	e := p.Encoding()
	switch {
	case p.Algorithm == Indexed:
		return forDepth(indexedSchedules, layers)
	case p.Routes == Runs && e.Vehicles > 1:
		return e.inUnits(forDepth(runsSchedules, layers))
	}
	return DefaultSchedule(e, layers)
}

// DefaultSchedule is Problem.DefaultSchedule for PS-QWOA with joined routes.
func DefaultSchedule(e Encoding, p int) Schedule { return e.inUnits(forDepth(defaultSchedules, p)) }

func forDepth(schedules []Schedule, p int) Schedule {
	return schedules[min(math.Ilogb(float64(max(1, p))), len(schedules)-1)]
}

// inUnits multiplies a schedule by Scale, to three digits.
func (e Encoding) inUnits(s Schedule) Schedule {
	gamma, time := e.Scale()
	return Schedule{Gamma: threeDigits(s.Gamma * gamma), Time: threeDigits(s.Time * time), Beta: s.Beta}
}

// penaltyFactor is high enough that an overloaded solution is rarely the cheapest, and low enough
// to keep most of the chance of the optimum. `make defaults` measures both.
const penaltyFactor = 3

// DefaultPenalty returns the λ used when none is given, to three digits. It is in proportion to what
// a unit of demand would cost if every vehicle were paid for and every customer had a round trip at
// the fleet's mean unit cost. It is 0 where no vehicle can be overloaded.
func DefaultPenalty(in *cvrp.Instance) float64 {
	demand := in.TotalDemand()
	if !slices.ContainsFunc(in.Fleet, func(v cvrp.Vehicle) bool { return v.Capacity < demand }) {
		return 0
	}
	var trips, cost float64
	for u := 1; u <= in.Customers(); u++ {
		trips += in.Length([]int{u})
	}
	for _, v := range in.Fleet {
		cost += v.FixedCost + v.UnitCost*trips/float64(len(in.Fleet))
	}
	if cost == 0 {
		cost = float64(in.Customers()) // the depot is no distance from anyone: any λ above 0 is as good a guess
	}
	return threeDigits(penaltyFactor * cost / (float64(demand) * in.LoadUnit))
}

// threeDigits rounds x to a number that prints short and reads back the same.
func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}
