package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/header"
)

// spec returns what a file is to be checked as: its header's settings, each unless its own flag is given.
func (f *verifyFlags) spec(cmd *cobra.Command, h *header.Header, instancePath string) (ansatz.Spec, error) {
	if h == nil {
		s, err := f.settings(cmd, instancePath)
		s.Only = f.only
		return s.Spec, err
	}
	f.adoptWalk(cmd, h.Walk)
	if !given(cmd, "layers", "angles") {
		f.layers = len(h.Layers)
	}
	s, err := f.settings(cmd, instancePath)
	if err != nil {
		return s.Spec, err
	}
	if !given(cmd, "angles") {
		s.Layers = f.overrideAngles(cmd, h, s)
	}
	if !walkGiven(cmd) && s.Problem.Algorithm == h.Algorithm {
		s.Walk = h.Walk
	}
	s.Only = h.Only
	override(cmd, "only", &s.Only, f.only)
	return s.Spec, nil
}

// overrideAngles returns a header's layers, with the angles made anew that a flag changes.
func (f *verifyFlags) overrideAngles(cmd *cobra.Command, h *header.Header, defaults settings) []ansatz.Layer {
	recorded, recordedSigma := recordedSchedule(h, defaults)
	schedule, sigma := recorded, recordedSigma
	override(cmd, "gamma", &schedule.Gamma, f.schedule.Gamma)
	override(cmd, "time", &schedule.Time, f.schedule.Time)
	override(cmd, "beta", &schedule.Beta, f.schedule.Beta)
	override(cmd, "sigma", &sigma, f.sigma)
	layers := schedule.Layers(f.layers, sigma)
	if f.layers != len(h.Layers) || schedule.Beta != recorded.Beta {
		return layers
	}
	for l, was := range h.Layers { // which may follow no schedule
		if schedule.Gamma == recorded.Gamma && sigma == recordedSigma {
			layers[l].Gamma = was.Gamma
		}
		if schedule.Time == recorded.Time {
			layers[l].Time = was.Time
		}
	}
	return layers
}

// recordedSchedule returns the schedule that a header notes, or else the one through its first and last layers.
func recordedSchedule(h *header.Header, defaults settings) (s ansatz.Schedule, sigma float64) {
	if slices.ContainsFunc(h.Notes, func(note string) bool {
		_, err := fmt.Sscanf(note, scheduleNote, &s.Gamma, &s.Time, &s.Beta, &sigma)
		return err == nil
	}) {
		return s, sigma
	}
	first, last := h.Layers[0], h.Layers[len(h.Layers)-1]
	sigma = defaults.spread.Sigma
	s = ansatz.Schedule{Gamma: last.Gamma * sigma, Time: first.Time, Beta: defaults.schedule.Beta}
	if len(h.Layers) > 1 && first.Time != 0 {
		s.Beta = last.Time / first.Time
	}
	return s, sigma
}
