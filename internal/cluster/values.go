package cluster

// This file passes Go values, whose size the receiver does not know. Every rank of the group must
// make the same call.

import (
	"bytes"
	"context"
	"encoding/gob"
)

// Broadcast returns, on every rank, the value that one of them gave.
func Broadcast[T any](ctx context.Context, g Group, from int, value T) (T, error) {
	if g.Rank() != from {
		return receive[T](ctx, g, from)
	}
	var others []int
	for peer := range g.Size() {
		if peer != from {
			others = append(others, peer)
		}
	}
	return value, send(ctx, g, value, others...)
}

// Gather returns the value of each rank to the leader, and nothing to the others.
func Gather[T any](ctx context.Context, g Group, value T) ([]T, error) {
	if g.Rank() != Leader {
		return nil, send(ctx, g, value, Leader)
	}
	values := []T{value}
	for peer := 1; peer < g.Size(); peer++ {
		next, err := receive[T](ctx, g, peer)
		if err != nil {
			return nil, err
		}
		values = append(values, next)
	}
	return values, nil
}

// GatherAll returns the value of each rank to all of them.
func GatherAll[T any](ctx context.Context, g Group, value T) ([]T, error) {
	values, err := Gather(ctx, g, value)
	if err != nil {
		return nil, err
	}
	return Broadcast(ctx, g, Leader, values)
}

func send(ctx context.Context, g Group, value any, peers ...int) error {
	if len(peers) == 0 {
		return nil
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(value); err != nil {
		return err
	}
	var messages []Message
	for _, peer := range peers {
		messages = append(messages, MessageOf(peer, []int64{int64(encoded.Len())}), Message{peer, encoded.Bytes()})
	}
	return g.Exchange(ctx, messages, nil)
}

func receive[T any](ctx context.Context, g Group, peer int) (value T, err error) {
	size := []int64{0}
	if err := g.Exchange(ctx, nil, []Message{MessageOf(peer, size)}); err != nil {
		return value, err
	}
	encoded := make([]byte, size[0])
	if err := g.Exchange(ctx, nil, []Message{{peer, encoded}}); err != nil {
		return value, err
	}
	err = gob.NewDecoder(bytes.NewReader(encoded)).Decode(&value)
	return value, err
}
