// Package cluster lets the processes of one job, its ranks, pass data to each other.
//
// A Group is all that the simulator knows of them. Package mpi makes one from the system's MPI,
// Alone is that of an ordinary process, and InProcess makes goroutines stand in for ranks.
package cluster

import (
	"context"
	"unsafe"
)

// Leader is the rank that reads, prints and writes. The others follow its orders.
const Leader = 0

// Group is one rank's view of a job. Its methods must not be called concurrently.
type Group interface {
	Rank() int
	Size() int
	// Exchange sends some messages and fills others, and returns when all are through. Those between
	// two ranks arrive in order, and both sides must agree on their sizes. Empty ones are skipped.
	// After an error the ranks are out of step, and the job must end.
	Exchange(ctx context.Context, sends, receives []Message) error
}

// Message is memory that goes to another rank, or comes from it.
type Message struct {
	Peer int
	Data []byte
}

// MessageOf returns a message that shares the memory of values, which must hold no pointers.
func MessageOf[T any](peer int, values []T) Message {
	size := len(values) * int(unsafe.Sizeof(values[0]))
	return Message{peer, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size)}
}

// Alone is the group of a process that has no others.
var Alone Group = alone{}

type alone struct{}

func (alone) Rank() int { return Leader }
func (alone) Size() int { return 1 }

func (alone) Exchange(context.Context, []Message, []Message) error { return nil }

type groupKey struct{}

// Context returns ctx with the group in it, for From.
func Context(ctx context.Context, g Group) context.Context {
	return context.WithValue(ctx, groupKey{}, g)
}

// From returns the group that Context was given, or else Alone.
func From(ctx context.Context) Group {
	if g, ok := ctx.Value(groupKey{}).(Group); ok {
		return g
	}
	return Alone
}
