package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/internal/memory"
	"qwoac/sim/exact"
	"qwoac/sim/tune"
)

// withFlags adds to a library's error the flags that would mend it, which libraries know nothing of.
func withFlags(cmd *cobra.Command, err error) error {
	if size, ok := errors.AsType[*exact.SizeError](err); ok {
		if cmd.Flags().Lookup("sub-customers") != nil {
			return fmt.Errorf("%w: try --sub-customers %d", err, size.Fits.Customers)
		}
		return fmt.Errorf("%w: try --customers %d --vehicles %d", err, size.Fits.Customers, size.Fits.Vehicles)
	}
	if mismatch, ok := errors.AsType[*tune.MismatchError](err); ok && mismatch.Schedule != nil {
		s := mismatch.Schedule
		return fmt.Errorf("%w with --layers %d --gamma %.4g --time %.4g --beta %.4g", err, mismatch.Layers, s.Gamma, s.Time, s.Beta)
	}
	return err
}

// ifShortOfMemory names the flags that make a job smaller, if that is what its error asks for.
func ifShortOfMemory(err error, flags string) error {
	if errors.Is(err, memory.ErrTooLarge) {
		return fmt.Errorf("%w (see %s)", err, flags)
	}
	return err
}
