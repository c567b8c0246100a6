package exact

// This file spreads PS-QWOA's matrix over ranks. Each rank holds a range of the panels, and works on
// a range of the strips. A strip crosses every panel, so the ranks lend each other its tiles, the
// eight rows that it has in each. They do so a few strips at a time, in rounds.

import (
	"context"
	"math"
	"slices"

	"qwoac/internal/cluster"
	"qwoac/internal/memory"
)

// roundBytes is about how much of the state a rank works on in one round: little enough to stay in
// the last cache. Tests lower it.
var roundBytes float64 = 4 << 20

// span is the numbers from first up to, but without, end.
type span struct{ first, end int }

func (s span) size() int        { return s.end - s.first }
func (s span) holds(i int) bool { return s.first <= i && i < s.end }

// split says which rank does what.
type split struct {
	ranks          cluster.Group
	panels, strips int
	perRound       int // strips for each rank

	ownPanels, ownStrips span
}

// newSplit must be given the same number of workers on every rank.
func newSplit(ranks cluster.Group, panels, strips, workers int) split {
	s := split{ranks: ranks, panels: panels, strips: strips}
	s.perRound = int(stripsPerRound(float64(panels), float64(strips), float64(ranks.Size()), float64(workers)))
	s.ownPanels, s.ownStrips = s.portion(panels, ranks.Rank()), s.portion(strips, ranks.Rank())
	return s
}

func stripsPerRound(panels, strips, ranks, workers float64) float64 {
	const ranksPerRound = 64 // with more, a round grows, so that its messages do not shrink
	if ranks == 1 {
		return strips
	}
	wanted := roundBytes * max(1, ranks/ranksPerRound) / (panels * lanes * rowBytes)
	return min(workers*math.Ceil(wanted/workers), math.Ceil(strips/ranks))
}

// portion returns a rank's part of count things. None is larger than the leader's.
func (s *split) portion(count, rank int) span {
	size := s.ranks.Size()
	return span{(rank*count + size - 1) / size, ((rank+1)*count + size - 1) / size}
}

// holder returns the rank whose portion has the panel.
func (s *split) holder(panel int) int { return panel * s.ranks.Size() / s.panels }

func (s *split) rounds() int {
	return (s.portion(s.strips, cluster.Leader).size() + s.perRound - 1) / s.perRound
}

// window returns the strips that a rank works on in a round.
func (s *split) window(rank, round int) span {
	strips := s.portion(s.strips, rank)
	first := min(strips.end, strips.first+round*s.perRound)
	return span{first, min(strips.end, first+s.perRound)}
}

// matrix is one rank's part of a state.
type matrix struct {
	rows     []row // by own panel and permutation
	lent     []row // in a round: by other rank, own panel, and permutation of that rank's window
	borrowed []row // in a round: by panel, and permutation of this rank's window
}

func (s *split) newMatrix() *matrix {
	m := &matrix{rows: memory.Allocate[row](s.ownPanels.size() * s.strips * lanes)}
	if s.ranks.Size() > 1 {
		m.lent = memory.Allocate[row](s.ranks.Size() * s.ownPanels.size() * s.perRound * lanes)
		m.borrowed = memory.Allocate[row](s.panels * s.perRound * lanes)
	}
	return m
}

// rowsOf returns the rows of one of this rank's panels.
func (s *split) rowsOf(m *matrix, panel int) []row {
	return m.rows[(panel-s.ownPanels.first)*s.strips*lanes:][:s.strips*lanes]
}

// lentTo returns the tiles of this rank's panels that another rank works on in a round.
func (s *split) lentTo(m *matrix, peer, round int) []row {
	perStrip := s.ownPanels.size() * lanes
	return m.lent[peer*s.perRound*perStrip:][:s.window(peer, round).size()*perStrip]
}

// direction is the way that tiles move.
type direction int

const (
	toStrips direction = iota
	toPanels
)

// trade moves the tiles of a round between the ranks that hold them and those that work on them.
func (s *product) trade(ctx context.Context, m *matrix, round int, way direction) error {
	var lent, borrowed []cluster.Message
	perPanel := s.window(s.ranks.Rank(), round).size() * lanes
	for step := 1; step < s.ranks.Size(); step++ {
		peer := (s.ranks.Rank() + step) % s.ranks.Size() // so that not all turn to one rank first
		panels := s.portion(s.panels, peer)
		lent = append(lent, cluster.MessageOf(peer, s.lentTo(m, peer, round)))
		borrowed = append(borrowed, cluster.MessageOf(peer, m.borrowed[panels.first*perPanel:panels.end*perPanel]))
	}
	copyLent := func() error {
		return s.share(ctx, len(lent)*s.ownPanels.size(), func(_ *worker, i int) {
			peer, own := lent[i%len(lent)].Peer, i/len(lent)
			window := s.window(peer, round)
			held := s.rowsOf(m, s.ownPanels.first+own)[window.first*lanes : window.end*lanes]
			if packed := s.lentTo(m, peer, round)[own*len(held):][:len(held)]; way == toStrips {
				copy(packed, held)
			} else {
				copy(held, packed)
			}
		})
	}
	if way == toStrips {
		if err := copyLent(); err != nil {
			return err
		}
		return s.ranks.Exchange(ctx, lent, borrowed)
	}
	if err := s.ranks.Exchange(ctx, borrowed, lent); err != nil {
		return err
	}
	return copyLent()
}

// transpose copies a strip of the window between its tiles and a buffer with a row for each column.
func (s *split) transpose(m *matrix, window span, strip int, columns []row, way direction) {
	move := func(panels span, tiles []row, first, stride int) {
		switch {
		case panels.size() == 0:
		case way == toStrips:
			kernel.transpose(columns[panels.first*lanes:], tiles[first:], lanes, stride, panels.size())
		default:
			kernel.transpose(tiles[first:], columns[panels.first*lanes:], stride, lanes, panels.size())
		}
	}
	move(s.ownPanels, m.rows, strip*lanes, s.strips*lanes)
	for _, panels := range []span{{0, s.ownPanels.first}, {s.ownPanels.end, s.panels}} {
		move(panels, m.borrowed, (panels.first*window.size()+strip-window.first)*lanes, window.size()*lanes)
	}
}

// use says which states a pass takes into the workers' buffers, and which it puts back.
type use struct{ read, write []*matrix }

// eachStrip makes one pass over the strips. Every rank must call it, and is given its own strips.
func (s *product) eachStrip(ctx context.Context, states use, task func(w *worker, strip int)) error {
	defer s.meter.endPass()
	for round := range s.rounds() {
		for _, m := range states.read {
			if err := s.trade(ctx, m, round, toStrips); err != nil {
				return err
			}
		}
		window := s.window(s.ranks.Rank(), round)
		err := s.share(ctx, window.size(), func(w *worker, i int) {
			strip := window.first + i
			if w.id == 0 {
				s.meter.show(strip-s.ownStrips.first, s.ownStrips.size())
			}
			for _, m := range states.read {
				s.transpose(m, window, strip, s.bufferFor(w, m), toStrips)
			}
			task(w, strip)
			for _, m := range states.write {
				s.transpose(m, window, strip, s.bufferFor(w, m), toPanels)
			}
		})
		if err != nil {
			return err
		}
		for _, m := range states.write {
			if err := s.trade(ctx, m, round, toPanels); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *product) bufferFor(w *worker, m *matrix) []row {
	if m == s.bra {
		return w.bra.rows
	}
	return w.ket.rows
}

// collect returns to the leader the results of all ranks' tasks, in the order of the ranks.
func collect[T any](ctx context.Context, ranks cluster.Group, own []T) ([]T, error) {
	all, err := cluster.Gather(ctx, ranks, own)
	if len(all) == 1 {
		return own, err
	}
	return slices.Concat(all...), err
}

// collectSum returns to the leader the sum of a number from each task of all ranks.
func collectSum(ctx context.Context, ranks cluster.Group, own []float64) (float64, error) {
	all, err := collect(ctx, ranks, own)
	return addUp(all, itself), err
}
