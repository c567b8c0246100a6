package tune

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"sync"

	"qwoac/ansatz"
	"qwoac/internal/textfile"
)

const (
	checkpointFormat  = "qwoac-checkpoint"
	checkpointVersion = 1
)

// The ways to take a gradient.
const (
	backwards   = "backwards"
	differences = "differences"
)

// Checkpoint is the progress of one call of Tune: each value and gradient that it has worked out. The
// search is deterministic, so a later call that looks them up retraces it at no cost, and ends where
// an unbroken one would. The zero value is an empty checkpoint. Write may be called at any time.
type Checkpoint struct {
	// Changed, if set, is called after each new result.
	Changed func()

	mu     sync.Mutex
	name   string // of the file that it came from
	file   checkpointFile
	stored map[question]answer // the results, to look up
}

type checkpointFile struct {
	fileHeader
	Settings  settings `json:"settings"`
	Gradients string   `json:"gradients"`
	Results   []answer `json:"results"`
}

// settings is all that the course of a search depends on. The budget only says where it stops.
type settings struct {
	Instance     string           `json:"instance"` // its name, for people
	Digest       string           `json:"digest"`
	Algorithm    ansatz.Algorithm `json:"algorithm"`
	Routes       ansatz.Reading   `json:"routes"`
	Penalty      float64          `json:"penalty"`
	Layers       int              `json:"layers"`
	Free         bool             `json:"free"`
	Walk         *ansatz.Walk     `json:"walk,omitempty"`
	SubCustomers int              `json:"sub_customers"` // n, for the instance itself
	Seed         uint64           `json:"seed"`
}

type question struct {
	angles   string
	gradient bool
}

// answer has either a value or a gradient.
type answer struct {
	Angles   string         `json:"angles"` // their digest
	Value    *float64       `json:"value,omitempty"`
	Gradient []ansatz.Layer `json:"gradient,omitempty"`
}

// ReadCheckpoint reads what Write wrote. The name stands for the source in errors.
func ReadCheckpoint(r io.Reader, name string) (*Checkpoint, error) {
	text, version, err := fileKind{checkpointFormat, "a checkpoint", "checkpoints", "qwoac tune --checkpoint"}.read(r, name)
	if err != nil {
		return nil, err
	} else if version != checkpointVersion {
		return nil, fmt.Errorf("%s: this qwoac reads version %d of the checkpoint format, not version %d", name, checkpointVersion, version)
	}
	c := &Checkpoint{name: name, stored: map[question]answer{}}
	if err := textfile.UnmarshalStrictJSON(name, text, &c.file); err != nil {
		return nil, err
	}
	if c.file.Gradients != backwards && c.file.Gradients != differences {
		return nil, fmt.Errorf(`%s: "gradients" must be %q or %q`, name, backwards, differences)
	}
	for i, a := range c.file.Results {
		if (a.Value == nil) == (a.Gradient == nil) || a.Gradient != nil && len(a.Gradient) != c.file.Settings.Layers {
			return nil, fmt.Errorf(`%s: result %d needs either a "value", or a "gradient" with an entry for each layer`, name, i+1)
		}
		c.stored[question{a.Angles, a.Gradient != nil}] = a
	}
	return c, nil
}

// Len returns how many values and gradients the checkpoint holds.
func (c *Checkpoint) Len() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.file.Results)
}

// Write writes the checkpoint as JSON, in a form that ReadCheckpoint reads back exactly.
func (c *Checkpoint) Write(w io.Writer) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.file.Results) == 0 {
		return errors.New("the checkpoint is empty")
	}
	return writeJSON(w, c.file)
}

// match reports an error if the checkpoint holds the results of a search with other settings.
func (c *Checkpoint) match(now settings) error {
	if c.Len() == 0 {
		return nil
	}
	was := c.file.Settings
	refuse := func(reason string) error {
		return fmt.Errorf("%s holds the progress of a search with %s: repeat its settings, or name another checkpoint", c.name, reason)
	}
	if was.Digest != now.Digest {
		return refuse(fmt.Sprintf("another instance (%q, or the same file with other instance options)", was.Instance))
	}
	named := func(s settings) [][2]any {
		schedule, walk := "linear", "the true walk"
		if s.Free {
			schedule = "free"
		}
		if s.Walk != nil {
			walk = s.Walk.Describe()
		}
		return [][2]any{
			{"algorithm", s.Algorithm}, {"routes", s.Routes}, {"penalty", s.Penalty}, {"layers", s.Layers},
			{"schedule", schedule}, {"walk", walk}, {"sub-customers", s.SubCustomers}, {"seed", s.Seed},
		}
	}
	for i, old := range named(was) {
		if current := named(now)[i]; old != current {
			return refuse(fmt.Sprintf("%v = %v, not %v", old[0], old[1], current[1]))
		}
	}
	return nil
}

// attach makes a search look its results up in the checkpoint, and add those that are new.
func (c *Checkpoint) attach(search *Search, s settings) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.file.fileHeader, c.file.Settings, c.file.Gradients = fileHeader{checkpointFormat, checkpointVersion}, s, differences
	objective, gradient := search.Objective, search.Gradient
	search.Objective = func(ctx context.Context, layers []ansatz.Layer) (float64, error) {
		if a, known := c.lookUp(layers, false); known {
			return *a.Value, nil
		}
		value, err := objective(ctx, layers)
		if err == nil {
			c.record(answer{Angles: digest(layers), Value: &value})
		}
		return value, err
	}
	if gradient == nil {
		return
	}
	c.file.Gradients = backwards
	search.Gradient = func(ctx context.Context, layers []ansatz.Layer) ([]ansatz.Layer, error) {
		if a, known := c.lookUp(layers, true); known {
			return a.Gradient, nil
		}
		slopes, err := gradient(ctx, layers)
		if err == nil {
			c.record(answer{Angles: digest(layers), Gradient: slopes})
		}
		return slopes, err
	}
}

func (c *Checkpoint) lookUp(layers []ansatz.Layer, gradient bool) (answer, bool) {
	a, known := c.stored[question{digest(layers), gradient}]
	return a, known
}

func (c *Checkpoint) record(a answer) {
	c.mu.Lock()
	if c.stored == nil {
		c.stored = map[question]answer{}
	}
	c.file.Results, c.stored[question{a.Angles, a.Gradient != nil}] = append(c.file.Results, a), a
	c.mu.Unlock()
	if c.Changed != nil {
		c.Changed()
	}
}

// digest names some angles, to the last bit.
func digest(layers []ansatz.Layer) string {
	hash := sha256.New()
	for _, l := range layers {
		fmt.Fprintf(hash, "%x %x\n", l.Gamma, l.Time)
	}
	return fmt.Sprintf("%.12x", hash.Sum(nil))
}
