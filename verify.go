package qwoac

import (
	"context"
	"io"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/qasm"
	"qwoac/verify"
)

// Verify checks OpenQASM text against a spec. The name is for messages. A wrong circuit gives a
// report that is not OK, and no error.
func Verify(ctx context.Context, text io.ReaderAt, name string, spec ansatz.Spec, options verify.Options) (*verify.Report, error) {
	const toTheEnd = 1<<63 - 1
	open := func() (circuit.Stream, error) { return qasm.NewReader(io.NewSectionReader(text, 0, toTheEnd), name) }
	return verify.Check(ctx, open, spec, options)
}
