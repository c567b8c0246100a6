package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/internal/cluster"
	"qwoac/internal/memory"
	"qwoac/sim/exact"
)

// spreading annotates the commands that can spread a state over ranks.
const spreading = "spreading"

// ranksFor returns the ranks that the command runs on, and says what they will do with the problem.
func ranksFor(cmd *cobra.Command, problem ansatz.Problem) cluster.Group {
	ranks := cluster.From(cmd.Context())
	switch {
	case ranks.Size() == 1:
	case exact.Spreads(problem):
		notef(cmd, "spreading the state over %d ranks", ranks.Size())
	default:
		notef(cmd, "warning: only PS-QWOA with several vehicles can be spread, so one of the %d ranks does all the work", ranks.Size())
	}
	return ranks
}

// noteIdleRanks warns if a command that cannot use several ranks was started on them.
func noteIdleRanks(cmd *cobra.Command, _ []string) {
	if size := cluster.From(cmd.Context()).Size(); size > 1 && cmd.Annotations[spreading] == "" {
		notef(cmd, "warning: only simulate and tune can be spread, so one of the %d ranks does all the work", size)
	}
}

// withRanks adds to a refusal for lack of memory how more ranks would help.
func withRanks(cmd *cobra.Command, err error) error {
	if size, ok := errors.AsType[*exact.SizeError](err); ok && size.Ranks > 0 && cmd.Annotations[spreading] != "" {
		return fmt.Errorf("%w; with qwoac-mpi, %d ranks would need %s each (see docs/cluster.md)", err, size.Ranks, memory.Format(size.RankBytes))
	}
	return err
}
