package verify

import (
	"fmt"
	"slices"

	"qwoac/ansatz"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

// Subject is what a circuit was checked as.
type Subject struct {
	Instance  string           `json:"instance"`
	Customers int              `json:"customers"`
	Vehicles  int              `json:"vehicles"`
	Penalty   float64          `json:"penalty"`
	Algorithm ansatz.Algorithm `json:"algorithm,omitzero"`
	Routes    ansatz.Reading   `json:"routes,omitzero"`
	Only      ansatz.Part      `json:"only,omitempty"`
	Stages    []string         `json:"stages"`
	Layers    int              `json:"layers"`
	Walk      ansatz.Walk      `json:"walk"`
}

func (j *job) subject() Subject {
	s := Subject{
		Instance: j.spec.Problem.Instance.Name, Customers: j.encoding.Customers, Vehicles: j.encoding.Vehicles,
		Penalty: j.spec.Problem.Penalty, Only: j.spec.Only, Stages: []string{}, Walk: j.spec.Walk,
		Algorithm: j.spec.Problem.Algorithm, Routes: j.spec.Problem.Routes,
	}
	for _, stage := range j.plan.Stages {
		if s.Layers = stage.Layer; !slices.Contains(s.Stages, stage.Name) {
			s.Stages = append(s.Stages, stage.Name)
		}
	}
	return s
}

// String returns the subject on one line, with only the settings that bear on its stages.
func (s Subject) String() string {
	text := "the whole circuit"
	if s.Only != ansatz.Whole {
		text = fmt.Sprintf("only the %s stage", s.Only)
	}
	if s.Instance != "" {
		text += " of " + textfile.Printable(s.Instance)
	}
	text += fmt.Sprintf(" (n = %d, K = %d)", s.Customers, s.Vehicles)
	if s.Algorithm != ansatz.PS {
		text += fmt.Sprintf(", algorithm %v", s.Algorithm)
	}
	if s.Routes != ansatz.Joined {
		text += fmt.Sprintf(", routes as %v", s.Routes)
	}
	if s.Only == ansatz.Whole {
		text += ", " + words.Count(s.Layers, "layer")
	}
	if slices.Contains(s.Stages, ansatz.StageTransposition) {
		text += ", " + s.Walk.Describe()
	}
	if slices.Contains(s.Stages, ansatz.StagePhase) {
		text += fmt.Sprintf(", penalty %g", s.Penalty)
	}
	return text
}
