package exact

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/cluster"
	"qwoac/internal/memory"
)

const rowBytes = 16 * lanes

func (o Options) classes(fleet []cvrp.Vehicle) [][]int {
	if o.NoSymmetry {
		return singletons(len(fleet))
	}
	return fleetClasses(fleet)
}

// Bytes returns about how much memory a Simulator for the problem takes, on each rank. It may be +Inf.
func Bytes(p ansatz.Problem, options Options) float64 {
	return options.bytes(p, options.ranksFor(p).Size())
}

func (o Options) bytes(p ansatz.Problem, ranks int) float64 {
	switch {
	case p.Algorithm == ansatz.Indexed:
		return canonicalBytes * p.States()
	case p.Instance.Customers() > 4*maxCustomers:
		return 16 * p.States() // far out of reach, however counted
	case !Spreads(p):
		return tourBytes * p.States()
	}
	f := o.footprint(p, ranks)
	return f.state + f.tables
}

// footprint is the memory of the rank that takes most.
type footprint struct {
	state  float64 // with its buffers
	tables float64
}

func (o Options) footprint(p ansatz.Problem, ranks int) footprint {
	n, fleet := p.Instance.Customers(), p.Instance.Fleet
	var (
		size        = float64(ranks)
		perms       = math.Gamma(float64(n + 1))
		assignments = math.Pow(float64(len(fleet)), float64(n))
		columns     = countColumns(n, o.classes(fleet))
		panels      = math.Ceil(columns / lanes)
		strips      = math.Ceil(perms / lanes)
		ownPanels   = math.Ceil(panels / size)
		workers     = float64(countWorkers(panels * strips * lanes / size))
		perRound    = stripsPerRound(panels, strips, size, float64(runtime.GOMAXPROCS(0)))
		width       = float64(min(n, len(fleet)))
		legs        = 1 + min(width*columns, float64(len(fleetClasses(fleet)))*math.Exp2(float64(n)))
		scratch     = columns
	)
	if columns < assignments {
		scratch += assignments
	}
	rows := ownPanels*strips*lanes + min(workers, perRound)*scratch
	if ranks > 1 {
		rows += (ownPanels*size + panels) * perRound * lanes
	}
	merging := 8 * perms * (min(columns, familiesPerRound(perms, panels/size)) + lanes*float64(mergingWorkers(workers, ownPanels)))
	return footprint{
		state: rowBytes * rows,
		tables: math.Ceil(strips/size)*legs*(8*lanes+1) + // route prices
			assignments*24 + columns*(128+4*width) + // the maps between assignments and columns
			perms*(128+5*float64(n)) + // the plans of both walks
			merging,
	}
}

// SizeError says that a problem is too large to simulate here.
type SizeError struct {
	Fits ansatz.Encoding // the most customers that would fit, with the same fleet

	// Ranks is a number of them over which the state could be spread, and RankBytes what each would
	// need. If any number makes that fit the memory that one has here, this one does. It is 0 if more
	// ranks cannot help.
	Ranks     int
	RankBytes float64

	cause error
}

func (e *SizeError) Error() string { return e.cause.Error() }
func (e *SizeError) Unwrap() error { return e.cause }

// room is the memory that each rank can have.
type room struct {
	ranks int
	least memory.Share // if there are several
}

// roomOf is for the leader to call.
func roomOf(ctx context.Context, ranks cluster.Group) (room, error) {
	if ranks.Size() == 1 {
		return room{ranks: 1}, nil
	}
	if err := announce(ctx, ranks, order{Verb: reportMemory}); err != nil {
		return room{}, err
	}
	pools, err := cluster.Gather(ctx, ranks, memory.Pools())
	return room{ranks.Size(), memory.LeastShare(pools)}, err
}

func (r room) available() float64 {
	if r.ranks == 1 {
		return memory.Available()
	}
	return r.least.Bytes
}

// check is memory.Check for every rank.
func (r room) check(bytes float64, job, advice string) error {
	if r.ranks == 1 {
		return memory.Check(bytes, job, advice)
	} else if bytes <= r.least.Bytes {
		return nil
	}
	whom := "a rank"
	if r.least.Processes > 1 {
		whom = fmt.Sprintf("each of %d ranks", r.least.Processes)
	}
	return fmt.Errorf("%w: %s needs %s on each of %d ranks, and %s is available to %s on %s; %s",
		memory.ErrTooLarge, job, memory.Format(bytes), r.ranks, memory.Format(r.least.Bytes), whom, r.least.Machine, advice)
}

func checkSize(ctx context.Context, p ansatz.Problem, options Options) error {
	e := p.Encoding()
	indexable := func(n int) bool {
		return n <= maxCustomers && (p.Algorithm == ansatz.Indexed || math.Pow(float64(e.Vehicles), float64(n)) <= math.MaxInt32)
	}
	bytesFor := func(n int) float64 {
		smaller := p
		smaller.Instance = &cvrp.Instance{Demand: p.Instance.Demand[:n+1], Fleet: p.Instance.Fleet}
		return Bytes(smaller, options)
	}
	room, err := roomOf(ctx, options.Ranks)
	if err != nil {
		return err
	}
	job := fmt.Sprintf("simulating n = %d, K = %d", e.Customers, e.Vehicles)
	need := Bytes(p, options)
	if indexable(e.Customers) && room.check(need, job, "") == nil {
		return nil
	}
	fits, free := min(e.Customers-1, maxCustomers), room.available()
	for fits > 1 && (!indexable(fits) || bytesFor(fits) > free) {
		fits--
	}
	advice := fmt.Sprintf("n = %d would fit", fits)
	refusal := &SizeError{Fits: ansatz.Encoding{Customers: fits, Vehicles: e.Vehicles}, cause: room.check(need, job, advice)}
	switch {
	case refusal.cause == nil && indexable(e.Customers):
		return nil
	case refusal.cause == nil:
		refusal.cause = fmt.Errorf("%w: %s takes more than 2³¹ permutations or assignments; %s", memory.ErrTooLarge, job, advice)
	case indexable(e.Customers) && Spreads(p):
		panels := math.Ceil(countColumns(e.Customers, options.classes(p.Instance.Fleet)) / lanes)
		for ranks := room.ranks; need > free && float64(ranks) < panels; {
			ranks = int(min(2*float64(ranks), panels))
			need = options.bytes(p, ranks)
			refusal.Ranks, refusal.RankBytes = ranks, need
		}
	}
	return refusal
}
