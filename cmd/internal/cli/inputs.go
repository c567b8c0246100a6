package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"qwoac/ansatz"
	"qwoac/header"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
	"qwoac/qasm"
)

// inputsFlags are those of verify, since both start from a file's header. Only the angles can be set.
type inputsFlags struct{ verifyFlags }

var inputsFlagNames = []string{"gamma", "time", "beta", "angles"}

func newInputs() *cobra.Command {
	var f inputsFlags
	cmd := &cobra.Command{
		Use:     "inputs FILE.qasm INSTANCE",
		Short:   "Give the values to bind to a parametric file",
		Long:    "Print the value of each input of a --parametric file, as JSON. Angles not given are the header's.",
		Example: "  qwoac inputs sweep.qasm examples/small.vrp --gamma -1.2 --time 1.5",
		Args:    fileArgs("FILE.qasm", "INSTANCE"),
		RunE:    f.run,
	}
	f.register(cmd)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = !slices.Contains(inputsFlagNames, flag.Name) })
	return cmd
}

func (f *inputsFlags) run(cmd *cobra.Command, args []string) error {
	var fixed error
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && flag.Hidden {
			fixed = fmt.Errorf("--%s is fixed when the circuit is compiled", flag.Name)
		}
	})
	if fixed != nil {
		return fixed
	}
	file, err := readInput(cmd, args[0], readParametric)
	if err != nil {
		return err
	}
	h, err := f.adoptHeader(cmd, file.header, file.name)
	if err != nil {
		return err
	}
	if h.Algorithm == ansatz.PS { // as if on the command line, so that angles tuned for another walk get their warning
		_ = cmd.Flags().Set("walk", string(h.Walk.Method))
	}
	spec, err := f.spec(cmd, h, args[1])
	if err != nil {
		return err
	}
	if err := h.Match(spec.Problem.Instance); err != nil {
		return textfile.Errorf(file.name, 0, "%w", err)
	}
	if len(spec.Layers) != len(h.Layers) {
		return fmt.Errorf("the angles are for %s, but the circuit has %d", words.Count(len(spec.Layers), "layer"), len(h.Layers))
	}
	if err := spec.Validate(); err != nil {
		return err
	}
	values := map[string]float64{} // which JSON writes in order of name, as Qiskit binds a list
	for _, stage := range spec.Plan().Stages {
		if slices.Contains(file.inputs, stage.Symbol) {
			values[stage.Symbol] = stage.Angle
		}
	}
	if len(values) != len(file.inputs) {
		return textfile.Errorf(file.name, 0, "its inputs are not those of the circuit that its header describes")
	}
	return printJSON(cmd, values)
}

// parametricFile is the opening of a circuit file that has a header and inputs.
type parametricFile struct {
	name           string
	header, inputs []string
}

func readParametric(r io.Reader, name string) (file parametricFile, err error) {
	reader, err := qasm.NewReader(r, name)
	if err != nil {
		return file, err
	}
	file = parametricFile{name, reader.Header(), reader.Declarations().Symbols}
	if len(file.inputs) == 0 {
		return file, textfile.Errorf(name, 0, "the circuit has no inputs: compile it with --parametric")
	}
	if _, err := header.Parse(file.header, name); errors.Is(err, header.ErrMissing) {
		return file, textfile.Errorf(name, 0, "%w: give the file that qwoac wrote", err)
	}
	return file, nil
}
