package exact

import (
	"context"
	"fmt"

	"qwoac/ansatz"
)

// Apply runs one stage of a plan.
func (s *Simulator) Apply(ctx context.Context, stage ansatz.Stage) error {
	switch stage.Operation {
	case ansatz.UniformState:
		return s.Reset(ctx)
	case ansatz.Diagonal:
		return s.Phase(ctx, stage.Angle)
	case ansatz.PartialSwaps:
		return s.Transposition(ctx, stage.Angle, stage.Walk)
	case ansatz.TranspositionWalk:
		return s.Transposition(ctx, stage.Angle, TrueWalk)
	case ansatz.BlockWalks:
		return s.Hamming(ctx, stage.Angle)
	}
	return fmt.Errorf("exact: %v is an operation that has no kernel", stage)
}
