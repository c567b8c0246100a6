package cluster

import (
	"context"
	"fmt"
)

// InProcess returns the ranks of a job for goroutines to play, so that tests need no MPI. A send
// waits for its receiver, as MPI's may.
func InProcess(size int) []Group {
	const mostAtOnce = 8 // messages to one peer, in one exchange
	lines := make([]chan parcel, size*size)
	for i := range lines {
		lines[i] = make(chan parcel, mostAtOnce)
	}
	groups := make([]Group, size)
	for rank := range groups {
		groups[rank] = &goroutine{rank, size, lines}
	}
	return groups
}

type goroutine struct {
	rank, size int
	lines      []chan parcel // by sender and receiver
}

type parcel struct {
	data  []byte
	taken chan<- struct{}
}

func (g *goroutine) Rank() int { return g.rank }
func (g *goroutine) Size() int { return g.size }

func (g *goroutine) Exchange(ctx context.Context, sends, receives []Message) error {
	taken, pending := make(chan struct{}, len(sends)), 0
	for _, m := range sends {
		if len(m.Data) > 0 {
			g.lines[g.rank*g.size+m.Peer] <- parcel{m.Data, taken}
			pending++
		}
	}
	for _, m := range receives {
		if len(m.Data) == 0 {
			continue
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case p := <-g.lines[m.Peer*g.size+g.rank]:
			if len(p.data) != len(m.Data) {
				return fmt.Errorf("rank %d expected %d bytes from rank %d, which sent %d", g.rank, len(m.Data), m.Peer, len(p.data))
			}
			copy(m.Data, p.data)
			p.taken <- struct{}{}
		}
	}
	for range pending {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-taken:
		}
	}
	return nil
}
