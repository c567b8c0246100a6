package qwoac

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/cvrp"
	"qwoac/header"
	"qwoac/internal/textfile"
	"qwoac/qasm"
	"qwoac/verify"
)

// Text is OpenQASM or QIR that can be read more than once, and its name for messages.
type Text struct {
	io.ReaderAt
	Name string
}

func (t Text) reader() (*qasm.Reader, error) {
	return qasm.NewReader(io.NewSectionReader(t, 0, math.MaxInt64), t.Name)
}

// open trusts no comment, not even on the number of physical qubits.
func (t Text) open() (circuit.Stream, error) {
	reader, err := t.reader()
	if err != nil {
		return nil, err
	}
	reader.DoubtWidth()
	return reader, nil
}

// Header reads what the text's opening comments say it was compiled from.
func (t Text) Header() (header.Header, error) {
	reader, err := t.reader()
	if err != nil {
		return header.Header{}, err
	}
	return header.Parse(reader.Header(), t.Name)
}

// VerifyOptions say what is known of a text besides its spec. The zero value knows nothing.
type VerifyOptions struct {
	Check verify.Options
	// Original is the text as qwoac wrote it, if another tool has rewritten it since.
	Original *Text
	// Header is where the spec came from, if from a header.
	Header *header.Header
	// Build is how the circuit was compiled, as far as the header does not say. With no Original, a
	// text that cannot be checked by itself is compiled again, and held against that.
	Build Options
}

// Verify checks OpenQASM or QIR text against a spec. The name is for messages. A wrong circuit gives a
// report that is not OK, and no error.
func Verify(ctx context.Context, text io.ReaderAt, name string, spec ansatz.Spec, options verify.Options) (*verify.Report, error) {
	return VerifyText(ctx, Text{text, name}, spec, VerifyOptions{Check: options})
}

// VerifyFile checks a circuit file as what its header, or its original's, says it is. The header
// also says how to read the instance file.
func VerifyFile(ctx context.Context, circuitPath, instancePath string, options VerifyOptions) (*verify.Report, error) {
	file, err := textfile.Open(circuitPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text := Text{file, circuitPath}
	source := cmp.Or(options.Original, &text)
	recorded, err := source.Header()
	if errors.Is(err, header.ErrMissing) {
		return nil, fmt.Errorf("%s has %w: give the file that qwoac wrote as its original", source.Name, err)
	} else if err != nil {
		return nil, err
	}
	instance, err := cvrp.ReadFile(instancePath, recorded.Instance.Options)
	if err != nil {
		return nil, err
	}
	options.Header = &recorded
	return VerifyText(ctx, text, recorded.Spec(instance), options)
}

// VerifyText is Verify with more to go on.
func VerifyText(ctx context.Context, text Text, spec ansatz.Spec, options VerifyOptions) (*verify.Report, error) {
	check, first := options.Check, text
	if options.Original != nil {
		check.Original, first = options.Original.open, *options.Original
	}
	if check.Rebuilt == nil {
		check.Rebuilt = rebuilt(ctx, first, spec, options.Build.orRecorded(options.Header))
	}
	report, err := verify.Check(ctx, text.open, spec, check)
	if err != nil || options.Header == nil {
		return report, err
	}
	if options.Header.Edited {
		report.Doubt("its header has been edited, and it is not the circuit that the header now describes",
			errors.New("restore the header, or remove it and give the settings"))
	}
	if mismatch := options.Header.Match(spec.Problem.Instance); mismatch != nil {
		report.Add(verify.Skipped("instance", mismatch.Error(), errors.New("give the instance that it was compiled from")))
	}
	return report, nil
}
