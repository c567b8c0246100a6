package qwoac

import (
	"context"
	"io"
	"os"

	"qwoac/ansatz"
	"qwoac/header"
	"qwoac/internal/atomicfile"
	"qwoac/qasm"
	"qwoac/verify"
)

// WriteOptions say how a program's text is labelled and checked. The zero value checks it in the usual way.
type WriteOptions struct {
	Notes    []string // lines for the header, such as where the angles came from
	Check    verify.Options
	NoVerify bool // skip the check, and return no report
}

// WriteFile writes the program as OpenQASM or QIR, reads the text back and checks it. The file appears
// only if the check passes; if not, the error is a *verify.Failure and comes with the report.
// A routed file must pass [CheckDevice] too.
func (p *Program) WriteFile(ctx context.Context, path string, options WriteOptions) (report *verify.Report, err error) {
	err = atomicfile.Write(path, func(draft *os.File) error {
		report, err = p.writeDraft(ctx, draft, path, options)
		return err
	})
	return report, err
}

// Write is WriteFile for a stream, which gets nothing unless the check passes.
func (p *Program) Write(ctx context.Context, w io.Writer, options WriteOptions) (report *verify.Report, err error) {
	if options.NoVerify {
		return nil, p.writeText(ctx, w, options.Notes)
	}
	err = atomicfile.Copy(w, func(draft *os.File) error {
		report, err = p.writeDraft(ctx, draft, "output", options)
		return err
	})
	return report, err
}

func (p *Program) writeText(ctx context.Context, w io.Writer, notes []string) error {
	labelled := *p.circuit
	labelled.Legend = inputsLegend(len(p.spec.Layers))
	return qasm.Write(ctx, w, &labelled, p.target, header.New(p.spec, p.options).Lines(notes...))
}

// inputsLegend heads off the binding that looks right and is not: the schedule's own γ for gamma_01.
func inputsLegend(layers int) []string {
	return []string{
		"The inputs are each layer's own angles, declared in the order in which Qiskit binds a list.",
		ansatz.GammaSymbol(1, layers) + " is already divided by sigma, the standard deviation of the cost, unlike --gamma.",
		"`qwoac inputs` gives their values for any --gamma, --time and --beta, or for tuned --angles.",
	}
}

func (p *Program) writeDraft(ctx context.Context, draft *os.File, name string, options WriteOptions) (*verify.Report, error) {
	if err := p.writeText(ctx, draft, options.Notes); err != nil || options.NoVerify {
		return nil, err
	}
	if d := p.writtenFor(); d != nil {
		if err := CheckDevice(ctx, draft, name, d); err != nil {
			return nil, err
		}
	}
	options.Check.Strict = true
	report, err := verify.Check(ctx, Text{draft, name}.open, p.spec, options.Check)
	if err != nil {
		return nil, err
	}
	return report, report.Err()
}
