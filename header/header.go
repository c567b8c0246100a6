// Package header is the header comment of a circuit file: what the circuit was compiled from, in
// enough detail to check it, decode its shots and compile it again.
package header

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/version"
)

// The versions of the header's layout. Readers skip the keys they do not know, so a key that changes
// what the circuit means needs a new version, and so do steps that an older qwoac could not check.
const (
	formatPlain = 1 // PS-QWOA with joined routes; read, and never written
	// formatVariants adds the lines "algorithm" and "routes", and the indexed QWOA has no "walk". Each
	// round of the start state may have its markers on work qubits of its own.
	formatVariants = 2
)

// formatKey starts the line by which a header is recognised.
const formatKey = "qwoac-format"

// checksumKey starts a line that tells an edited header from a wrong circuit. A header may lack it.
const checksumKey = "checksum"

// meaningKeys start the lines that say what the circuit must do.
var meaningKeys = []string{"instance", "algorithm", "routes", "penalty", "walk", "only", "angles", "note"}

// checksum covers the lines of meaningKeys.
func checksum(lines []string) string {
	sum := crc32.NewIEEE()
	for _, line := range lines {
		key, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		var content any // as written and as read back, a text can differ in its escapes
		if slices.Contains(meaningKeys, key) && json.Unmarshal([]byte(value), &content) == nil {
			fmt.Fprintln(sum, key, content)
		}
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}

// ErrMissing is what Parse returns for a file with no header.
var ErrMissing = errors.New("no qwoac header")

// Header is what a circuit file says of itself.
type Header struct {
	Instance  Instance
	Algorithm ansatz.Algorithm
	Routes    ansatz.Reading
	Penalty   float64
	Walk      ansatz.Walk
	Only      ansatz.Part
	Layers    []ansatz.Layer // for a parametric circuit, the values it would otherwise have had
	// Build holds the settings that shape the gates and not their meaning. Parse gives it as JSON.
	Build any

	// Set by Parse.
	Target string // empty if the header does not say
	Notes  []string
	Edited bool // the lines are not as they were written
}

// Instance identifies the instance, and says how its file was read.
type Instance struct {
	Name      string       `json:"name"`
	Customers int          `json:"customers"`
	Vehicles  int          `json:"vehicles"`
	Options   cvrp.Options `json:"options"`
	Digest    string       `json:"sha256"`
}

// New returns the header of a spec.
func New(spec ansatz.Spec, build any) Header {
	in := spec.Problem.Instance
	return Header{
		Instance:  Instance{in.Name, in.Customers(), len(in.Fleet), in.Options, in.Digest()},
		Algorithm: spec.Problem.Algorithm, Routes: spec.Problem.Routes,
		Penalty: spec.Problem.Penalty, Walk: spec.Walk, Only: spec.Only, Layers: spec.Layers, Build: build,
	}
}

// Lines returns the header as lines of the form "key: JSON". Notes are for people, like Build.
func (h Header) Lines(notes ...string) []string {
	var lines []string
	add := func(key string, value any) {
		text, _ := json.Marshal(value) // a valid spec has no NaN
		lines = append(lines, key+": "+string(text))
	}
	add(formatKey, formatVariants)
	add("qwoac-version", version.String())
	add("instance", h.Instance)
	add("algorithm", h.Algorithm)
	add("routes", h.Routes)
	add("penalty", h.Penalty)
	if h.Algorithm == ansatz.PS {
		add("walk", h.Walk)
	}
	if h.Only != ansatz.Whole {
		add("only", h.Only)
	}
	for _, layer := range h.Layers {
		add("angles", layer)
	}
	add("build", h.Build)
	for _, note := range notes {
		add("note", note)
	}
	add(checksumKey, checksum(lines))
	e := ansatz.Encoding{Customers: h.Instance.Customers, Vehicles: h.Instance.Vehicles}
	return append(lines,
		fmt.Sprintf("bits: the first %d are %d blocks of %d, each (customer at that position) - 1, low bit first",
			e.AssignBit(0, 0), e.Customers, e.PermBits()),
		fmt.Sprintf("bits: the next %d are %d blocks of %d, each (vehicle at that position) - 1, low bit first",
			e.Customers*e.AssignBits(), e.Customers, e.AssignBits()))
}

// Parse reads the header of the file with the given name from its opening comment lines.
func Parse(lines []string, name string) (Header, error) {
	values := map[string][]string{}
	for _, line := range lines {
		key, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		values[key] = append(values[key], value)
	}
	if values[formatKey] == nil {
		return Header{}, ErrMissing
	}
	var h Header
	var err error
	decode := func(key string, i int, into any) {
		if err != nil {
			return
		}
		if i >= len(values[key]) {
			err = fmt.Errorf("%s: the header has no %q line", name, key)
		} else if strings.TrimSpace(values[key][i]) == "null" && key != "build" { // which JSON would read as the default
			err = fmt.Errorf("%s: the header's %q line is damaged: it has no value", name, key)
		} else if cause := json.Unmarshal([]byte(values[key][i]), into); cause != nil {
			err = fmt.Errorf("%s: the header's %q line is damaged: %w", name, key, cause)
		}
	}
	var format int
	switch decode(formatKey, 0, &format); {
	case err != nil:
	case format == formatVariants:
		decode("algorithm", 0, &h.Algorithm)
		decode("routes", 0, &h.Routes)
	case format != formatPlain:
		return h, fmt.Errorf("%s: the header is of format %d, and this qwoac reads formats %d and %d: upgrade it", name, format, formatPlain, formatVariants)
	case values["algorithm"] != nil || values["routes"] != nil:
		return h, fmt.Errorf(`%s: the header is of format %d, which has no "algorithm" or "routes" line`, name, format)
	}
	decode("instance", 0, &h.Instance)
	decode("penalty", 0, &h.Penalty)
	if h.Algorithm == ansatz.PS {
		decode("walk", 0, &h.Walk)
	}
	if values["only"] != nil {
		decode("only", 0, &h.Only)
	}
	if values["build"] != nil {
		var build struct{ Target string }
		decode("build", 0, &build)
		h.Build, h.Target = json.RawMessage(values["build"][0]), build.Target
	}
	h.Notes = make([]string, len(values["note"]))
	for i, note := range values["note"] {
		_ = json.Unmarshal([]byte(note), &h.Notes[i]) // anyone may add a note, in any form
	}
	h.Edited = values[checksumKey] != nil && strings.Trim(values[checksumKey][0], ` "`) != checksum(lines)
	h.Layers = make([]ansatz.Layer, max(1, len(values["angles"])))
	for i := range h.Layers {
		decode("angles", i, &h.Layers[i])
	}
	return h, err
}

// Spec returns what the circuit must do, given the instance that it was compiled from.
func (h Header) Spec(in *cvrp.Instance) ansatz.Spec {
	problem := ansatz.Problem{Instance: in, Penalty: h.Penalty, Algorithm: h.Algorithm, Routes: h.Routes}
	return ansatz.Spec{Problem: problem, Layers: h.Layers, Walk: h.Walk, Only: h.Only}
}

// Match returns an error that says how, if an instance is not the one the circuit was compiled from.
func (h Header) Match(in *cvrp.Instance) error {
	switch was := h.Instance; {
	case was.Customers != in.Customers() || was.Vehicles != len(in.Fleet):
		return fmt.Errorf("the circuit was compiled from %q with n = %d and K = %d, and this instance has n = %d and K = %d",
			was.Name, was.Customers, was.Vehicles, in.Customers(), len(in.Fleet))
	case was.Digest != in.Digest():
		return fmt.Errorf("the circuit was compiled from %q, whose distances, demands or fleet differ from this instance's", was.Name)
	}
	return nil
}
