package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"qwoac/internal/words"
	"qwoac/sim/tune"
)

var scheduleFlagNames = []string{"gamma", "time", "beta", "sigma"}

// settingsFromAngles is settings for --angles. The file also gives the penalty, the algorithm, the
// reading and the walk, unless flags do.
func (f *specFlags) settingsFromAngles(cmd *cobra.Command, path string) (s settings, err error) {
	switch {
	case given(cmd, scheduleFlagNames...):
		return s, errors.New("--angles gives every angle, so --gamma, --time, --beta and --sigma do not apply")
	case f.angles == "":
		return s, errors.New("--angles needs the name of a file")
	case f.angles == "-" && path == "-":
		return s, errors.New("only one file can come from standard input")
	}
	angles, err := readInput(cmd, f.angles, tune.ReadAngles)
	if err != nil {
		return s, err
	}
	f.adoptVariant(cmd, angles.Algorithm, angles.Routes)
	if s.Walk, err = f.walkOf(cmd, f.algorithm); err != nil {
		return s, err
	}
	if given(cmd, "layers") && f.layers != len(angles.Layers) {
		return s, fmt.Errorf("%s holds %s, but --layers is %d", f.angles, words.Count(len(angles.Layers), "layer"), f.layers)
	}
	if !given(cmd, "penalty") {
		_ = cmd.Flags().Set("penalty", fmt.Sprint(angles.Penalty))
	}
	if s.Problem, err = f.problem(cmd, path); err != nil {
		return s, err
	}
	if err := angles.Match(s.Problem); err != nil {
		return s, fmt.Errorf("%s: %w", f.angles, err)
	}
	s.walkChosen = walkGiven(cmd) || angles.Walk != nil
	if angles.Walk != nil && !walkGiven(cmd) {
		s.Walk = *angles.Walk
	} else if angles.Walk != nil && s.Walk != *angles.Walk {
		notef(cmd, "warning: the angles were tuned for another walk (%s)", angles.Walk.Describe())
	}
	s.adopt(cmd, angles)
	return s, s.Validate()
}

// adopt replaces the angles by tuned ones.
func (s *settings) adopt(cmd *cobra.Command, angles *tune.Angles) {
	s.Layers, s.schedule, s.spread.Sigma = angles.Layers, angles.Schedule, angles.Sigma
	if s.carriedOver = angles.CarriedOver; s.carriedOver != nil {
		notef(cmd, "the angles are %s", describeCarryOver(angles.CarriedOver))
	}
}

const scheduleNote = "the angles follow --gamma %v --time %v --beta %v --sigma %v"

// notes says where the angles came from, for a circuit's header.
func (s *settings) notes() (lines []string) {
	if f := s.schedule; f != nil {
		lines = append(lines, fmt.Sprintf(scheduleNote, f.Gamma, f.Time, f.Beta, s.spread.Sigma))
	}
	if s.carriedOver != nil {
		lines = append(lines, "the angles are "+describeCarryOver(s.carriedOver))
	}
	return lines
}

func describeCarryOver(c *tune.CarryOver) string {
	return fmt.Sprintf("carried over from %s of %s and %s (seed %d), not tuned on the instance itself",
		words.Count(c.Instances, "sub-instance"), words.Count(c.Customers, "customer"), words.Count(c.Vehicles, "vehicle"), c.Seed)
}
