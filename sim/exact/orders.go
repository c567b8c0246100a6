package exact

// This file keeps the ranks in step. Before a method of the leader's Simulator touches the state, it
// tells the others, and they call the same method on their shares.

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"qwoac/ansatz"
	"qwoac/internal/cluster"
	"qwoac/internal/memory"
)

// Spreads reports whether several ranks can share a problem's state. The indexed QWOA, and PS-QWOA
// with one vehicle, have no assignments to share out, and run on the leader alone.
func Spreads(p ansatz.Problem) bool {
	return p.Algorithm != ansatz.Indexed && len(p.Instance.Fleet) > 1
}

func (o Options) ranksFor(p ansatz.Problem) cluster.Group {
	if o.Ranks == nil || !Spreads(p) {
		return cluster.Alone
	}
	return o.Ranks
}

type verb int

const (
	leave verb = iota
	reportMemory
	create
	runLayers
	applyStage
	addSecondState
	takeGradient
	takeExpectation
	takeSummary
	takeDistribution
	takeLikeliest
	takeSample
	gatherState
)

// order is a call for the followers to make, with those arguments that it has.
type order struct {
	Verb      verb
	Simulator int64

	Problem    ansatz.Problem
	NoSymmetry bool
	Layers     []ansatz.Layer
	Walk       ansatz.Walk
	Stage      ansatz.Stage
	Number     int // of bins, route sets or shots, or of the leader's threads
	Seed       uint64
}

// simulators counts those that this process has made.
var simulators atomic.Int64

// announce gives an order, if this rank is the leader.
func announce(ctx context.Context, ranks cluster.Group, o order) (err error) {
	if ranks.Rank() == cluster.Leader {
		_, err = cluster.Broadcast(ctx, ranks, cluster.Leader, o)
	}
	return err
}

func (s *Simulator) tell(ctx context.Context, o order) error {
	o.Simulator = s.id
	return announce(ctx, s.options.Ranks, o)
}

// Dismiss ends Follow on the other ranks. Only the leader calls it.
func Dismiss(ctx context.Context, ranks cluster.Group) error {
	return announce(ctx, ranks, order{Verb: leave})
}

// Follow is all that a rank but the leader does. It keeps a share of each Simulator that the leader
// makes with Options.Ranks, until it is dismissed. An error means that the job cannot go on.
func Follow(ctx context.Context, ranks cluster.Group) error {
	shares := map[int64]*Simulator{}
	for {
		o, err := cluster.Broadcast(ctx, ranks, cluster.Leader, order{})
		if err != nil {
			return err
		}
		switch o.Verb {
		case leave:
			return nil
		case reportMemory:
			_, err = cluster.Gather(ctx, ranks, memory.Pools())
		case create:
			shares[o.Simulator], err = newShare(ctx, o, Options{NoSymmetry: o.NoSymmetry, Ranks: ranks})
		default:
			err = shares[o.Simulator].obey(ctx, o)
		}
		// All ranks meet these two alike, and the leader reports them.
		if err != nil && !errors.Is(err, errOverflow) && !errors.Is(err, errNoKernel) {
			return err
		}
	}
}

func (s *Simulator) obey(ctx context.Context, o order) (err error) {
	switch o.Verb {
	case runLayers:
		err = s.Run(ctx, o.Layers, o.Walk)
	case applyStage:
		err = s.Apply(ctx, o.Stage)
	case addSecondState:
		s.space.addBra()
	case takeGradient:
		_, err = s.space.gradient(ctx, o.Layers, o.Walk)
	case takeExpectation:
		_, err = s.Expectation(ctx)
	case takeSummary:
		_, err = s.Summary(ctx)
	case takeDistribution:
		_, err = s.Distribution(ctx, o.Number)
	case takeLikeliest:
		_, err = s.Likeliest(ctx, o.Number)
	case takeSample:
		_, err = s.Sample(ctx, o.Number, o.Seed)
	case gatherState:
		_, err = s.space.(*product).gather(ctx)
	default:
		err = fmt.Errorf("exact: order %d is unknown: all ranks must run the same qwoac", o.Verb)
	}
	return err
}
