package tune

import (
	"errors"
	"fmt"
	"io"
	"math"

	"qwoac/ansatz"
	"qwoac/internal/textfile"
)

const anglesFormat = "qwoac-angles"

// The versions of the format. A file has the lowest that can hold it.
const (
	versionPlain    = 1 // PS-QWOA with joined routes
	versionVariants = 2 // adds "algorithm" and "routes"
)

// Angles is the outcome of tuning, with what it was tuned for.
type Angles struct {
	Instance    string           `json:"instance"` // its name, for people
	Digest      string           `json:"digest"`   // cvrp.Instance.Digest
	Algorithm   ansatz.Algorithm `json:"algorithm"`
	Routes      ansatz.Reading   `json:"routes"`
	Penalty     float64          `json:"penalty"`
	Sigma       float64          `json:"sigma"`
	Walk        *ansatz.Walk     `json:"walk,omitempty"`         // nil: the true walk
	CarriedOver *CarryOver       `json:"carried_over,omitempty"` // nil: tuned on the instance itself
	Schedule    *ansatz.Schedule `json:"schedule,omitempty"`     // nil: every angle was tuned freely
	Layers      []ansatz.Layer   `json:"layers"`
}

// CarryOver describes the sub-instances that stood in for an instance too large to simulate.
type CarryOver struct {
	Instances int    `json:"instances"`
	Customers int    `json:"customers"`
	Vehicles  int    `json:"vehicles"`
	Seed      uint64 `json:"seed"`
}

type anglesFile struct {
	fileHeader
	// These hide the fields of Angles, and are nil in version 1.
	Algorithm *ansatz.Algorithm `json:"algorithm,omitempty"`
	Routes    *ansatz.Reading   `json:"routes,omitempty"`
	Angles
}

// Write writes the angles as JSON, in a form that ReadAngles reads back exactly.
func (a *Angles) Write(w io.Writer) error {
	file := anglesFile{fileHeader: fileHeader{anglesFormat, versionPlain}, Angles: *a}
	if a.Algorithm != ansatz.PS || a.Routes != ansatz.Joined {
		file.Version, file.Algorithm, file.Routes = versionVariants, &a.Algorithm, &a.Routes
	}
	return writeJSON(w, file)
}

// ReadAngles reads what Write wrote. The name stands for the source in errors.
func ReadAngles(r io.Reader, name string) (*Angles, error) {
	text, version, err := fileKind{anglesFormat, "an angles file", "angles files", "qwoac tune -o"}.read(r, name)
	if err != nil {
		return nil, err
	} else if version != versionPlain && version != versionVariants {
		return nil, fmt.Errorf("%s: this qwoac reads versions %d and %d of the angles format, not version %d", name, versionPlain, versionVariants, version)
	}
	var file struct { // pointers tell a missing number from a zero
		anglesFile
		Penalty *float64                         `json:"penalty"`
		Layers  []struct{ Gamma, Time *float64 } `json:"layers"`
	}
	if err := textfile.UnmarshalStrictJSON(name, text, &file); err != nil {
		return nil, err
	}
	if file.Penalty == nil {
		return nil, fmt.Errorf(`%s: "penalty" is missing`, name)
	}
	a := &file.Angles
	a.Penalty = *file.Penalty
	switch {
	case file.Version == versionPlain && (file.Algorithm != nil || file.Routes != nil):
		return nil, fmt.Errorf(`%s: "algorithm" and "routes" need version %d of the angles format`, name, versionVariants)
	case file.Version == versionPlain:
	case file.Algorithm == nil || file.Routes == nil:
		return nil, fmt.Errorf(`%s: version %d needs both "algorithm" and "routes"`, name, versionVariants)
	default:
		a.Algorithm, a.Routes = *file.Algorithm, *file.Routes
	}
	for l, layer := range file.Layers {
		if layer.Gamma == nil || layer.Time == nil {
			return nil, fmt.Errorf(`%s: layer %d needs both "gamma" and "time"`, name, l+1)
		}
		a.Layers = append(a.Layers, ansatz.Layer{Gamma: *layer.Gamma, Time: *layer.Time})
	}
	if err := a.validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return a, nil
}

func (a *Angles) validate() error {
	switch {
	case a.Digest == "":
		return errors.New(`"digest" is missing`)
	case a.Penalty < 0 || a.Sigma < 0:
		return errors.New(`"penalty" and "sigma" cannot be negative`)
	case a.Algorithm == ansatz.Indexed && a.Walk != nil:
		return errors.New(`the indexed QWOA has no "walk" to set`)
	case len(a.Layers) < 1 || len(a.Layers) > ansatz.MaxLayers:
		return fmt.Errorf("there must be 1 to %d layers, not %d", ansatz.MaxLayers, len(a.Layers))
	}
	if a.Schedule != nil {
		agree := func(x, y float64) bool { return math.Abs(x-y) <= 1e-9*max(math.Abs(x), math.Abs(y))+1e-15 }
		for l, want := range a.Schedule.Layers(len(a.Layers), a.Sigma) {
			if got := a.Layers[l]; !agree(got.Gamma, want.Gamma) || !agree(got.Time, want.Time) {
				return fmt.Errorf(`layer %d does not follow from "schedule" and "sigma": to set the layers yourself, remove "schedule"`, l+1)
			}
		}
	}
	if a.Walk != nil {
		return a.Walk.Validate()
	}
	return nil
}

// Match reports an error unless the angles were tuned for this algorithm, reading, instance and penalty.
// Each γ_l is per unit of cost, so on another problem it would be wrong without any sign of it.
func (a *Angles) Match(p ansatz.Problem) error {
	var reason string
	switch {
	case a.Algorithm != p.Algorithm: // whose schedule is of no use to the other
		return &MismatchError{Layers: len(a.Layers), reason: fmt.Sprintf("algorithm %v, not %v", a.Algorithm, p.Algorithm)}
	case a.Routes != p.Routes && p.Algorithm == ansatz.PS: // the readings agree on canonical solutions
		reason = fmt.Sprintf("routes %v, not %v", a.Routes, p.Routes)
	case a.Digest != p.Instance.Digest():
		reason = fmt.Sprintf("another instance (%q, or the same file with other instance options)", a.Instance)
	case a.Penalty != p.Penalty:
		reason = fmt.Sprintf("penalty %v, not %v", a.Penalty, p.Penalty)
	default:
		return nil
	}
	return &MismatchError{Schedule: a.Schedule, Layers: len(a.Layers), reason: reason}
}

// MismatchError says that angles were tuned for another problem.
type MismatchError struct {
	Schedule *ansatz.Schedule // if not nil, it suits any problem, scaled by that problem's σ
	Layers   int
	reason   string
}

func (e *MismatchError) Error() string {
	text := "the angles were tuned for " + e.reason + ": tune again"
	if e.Schedule != nil {
		text += ", or reuse the schedule"
	}
	return text
}
