package shots

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"qwoac/ansatz"
	"qwoac/internal/textfile"
)

// Outcome is the classical register after one shot: its bits packed into bytes, low bit first,
// without trailing zero bytes.
type Outcome string

// Bit reports whether classical bit i is 1.
func (o Outcome) Bit(i int) bool { return i/8 < len(o) && o[i/8]>>(i%8)&1 == 1 }

// Counts says how often each outcome was measured.
type Counts struct {
	Of     map[Outcome]float64 // shots, or probabilities
	Shots  int64               // 0 if the file gives only probabilities
	Doubts []Doubt             // for the user to see
}

// Options is what is known about a file of results. Only Encoding is required.
type Options struct {
	Encoding ansatz.Encoding
	Measured []int  // the qubit that each classical bit reads; by default, bit i reads qubit i
	Qubits   int    // how many the circuit has, measured or not
	Target   string // what the circuit was compiled for

	From Producer // settles the order of outcomes that do not show it
	Keys Base     // settles the base of outcomes such as "100"
}

// Producer is the toolkit that wrote a file.
type Producer string

// The producers. Qiskit and IBM put bit 0 last, and so does Quantinuum in a string. IonQ writes
// a number whose bit i is qubit i. The others put bit 0 first.
const (
	Qiskit     Producer = "qiskit"
	IBM        Producer = "ibm"
	Quantinuum Producer = "quantinuum"
	IonQ       Producer = "ionq"
	Braket     Producer = "braket"
	Cirq       Producer = "cirq"
	Pytket     Producer = "pytket"
	QDK        Producer = "qdk"
	Selene     Producer = "selene"
)

// Producers lists them all.
func Producers() []Producer {
	return []Producer{Qiskit, IBM, Quantinuum, IonQ, Braket, Cirq, Pytket, QDK, Selene}
}

// Base is how to read an outcome that is written in digits with no prefix.
type Base string

// The bases.
const (
	Binary  Base = "binary"
	Decimal Base = "decimal"
)

// A Doubt is a choice that a file leaves open. Read lists those that it made for the user, and
// returns as its error one that it will not make.
type Doubt struct {
	Text      string
	SettledBy Option // empty if there is none
}

func (d Doubt) Error() string { return d.Text }

// Option names a field of Options.
type Option string

// The options that settle doubts.
const (
	OptionFrom Option = "From"
	OptionKeys Option = "Keys"
)

// Read reads the results of a circuit from JSON, from what Python prints, or from the output of a QIR
// program. The name is for errors.
func Read(r io.Reader, name string, options Options) (Counts, error) {
	c, err := newCollector(options)
	if err != nil {
		return Counts{}, err
	}
	text, err := textfile.Read(r, name)
	if err != nil {
		return Counts{}, err
	}
	document, err := parse(name, text)
	if err != nil {
		return Counts{}, err
	}
	c.probabilities = certainty.MatchString(text)
	counts, err := c.collect(document)
	if err != nil {
		return Counts{}, textfile.Errorf(name, lineOf(err, text), "%w", err)
	}
	return counts, nil
}

// certainty matches a lone outcome of probability 1.0, which once parsed looks like a single shot.
var certainty = regexp.MustCompile(`^\s*\{[^:]*:\s*1\.0\s*\}\s*$`)

func (o Options) check() error {
	switch bits := o.Encoding.DataBits(); {
	case o.Encoding.Customers < 1 || o.Encoding.Vehicles < 1:
		return errors.New("the encoding needs a customer and a vehicle")
	case o.Measured != nil && len(o.Measured) != bits:
		return fmt.Errorf("the circuit measures %d bits, but the encoding has %d", len(o.Measured), bits)
	case slices.ContainsFunc(o.Measured, func(qubit int) bool { return qubit < 0 }):
		return errors.New("a measured qubit is negative")
	case o.From != "" && !slices.Contains(Producers(), o.From):
		return fmt.Errorf("unknown producer %q: choose from %v", o.From, Producers())
	case o.Keys != "" && o.Keys != Binary && o.Keys != Decimal:
		return fmt.Errorf("unknown base %q: choose %s or %s", o.Keys, Binary, Decimal)
	}
	return nil
}

// outcomeError is a fault at an outcome, whose text helps to find the line.
type outcomeError struct {
	error
	outcome string
}

func (e outcomeError) Unwrap() error { return e.error }

// lineOf returns the line of the outcome that an error is about, or 0.
func lineOf(err error, text string) int {
	if at, ok := errors.AsType[lineError](err); ok {
		return at.line
	}
	if at, ok := errors.AsType[outcomeError](err); ok {
		for _, quote := range []string{`"`, "'"} {
			if offset := strings.Index(text, quote+at.outcome+quote); offset >= 0 {
				return textfile.LineAt(text, offset)
			}
		}
	}
	return 0
}
