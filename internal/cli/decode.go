package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/atomicfile"
	"qwoac/internal/plots"
	"qwoac/internal/shots"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
	"qwoac/qasm"
)

type decodeFlags struct {
	problemFlags
	from, output, plot string
	top                int
	asJSON             bool
}

func newDecode() *cobra.Command {
	var f decodeFlags
	cmd := &cobra.Command{
		Use:   "decode FILE.qasm INSTANCE COUNTS",
		Short: "Turn measured counts into routes",
		Long: `Turn measured counts into routes.

COUNTS is a JSON file from Qiskit, IBM's service, Braket or Cirq. Saved results show their own bit
order; bare bit strings do not, so say where they are --from. The instance is read as the circuit's
header says. If the header is gone, give the flags that the circuit was compiled with.

A shot is valid if its bits are the code of a state, and feasible if its routes also overload no
vehicle. The exit status is 1 if no shot is feasible.`,
		Example: "  qwoac decode small.qasm examples/small.vrp counts.json -o best.sol --plot routes.svg",
		Args:    fileArgs("FILE.qasm", "INSTANCE", "COUNTS"),
		RunE:    f.run,
	}
	f.instanceFlags.register(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&f.penalty, "penalty", 0, "price `λ` of overloads in the mean cost (default: the circuit's)")
	flags.StringVar(&f.from, "from", string(shots.Qiskit), "`producer` of bare bit strings: qiskit or ibm (bit 0 rightmost), braket or cirq (leftmost)")
	flags.IntVar(&f.top, "top", 5, "list the `N` cheapest solutions")
	flags.StringVarP(&f.output, "output", "o", "", "write the best routes to `FILE` as a solution; - prints it in place of the summary")
	flags.StringVar(&f.plot, "plot", "", "draw the best routes to `FILE`.svg or .png")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	complete(cmd, "from", string(shots.Qiskit), string(shots.IBM), string(shots.Braket), string(shots.Cirq))
	return cmd
}

func (f *decodeFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(args); err != nil {
		return err
	}
	file, err := readInput(cmd, args[0], func(r io.Reader, name string) (measuredFile, error) { return readMeasured(cmd, r, name) })
	if err != nil {
		return err
	}
	problem, err := f.problemOf(cmd, file, args[1])
	if err != nil {
		return err
	}
	counts, err := readInput(cmd, args[2], func(r io.Reader, name string) (shots.Counts, error) {
		return shots.Read(r, name, file.qubits, shots.Producer(f.from))
	})
	if err != nil {
		return err
	}
	if counts.Sets > 1 {
		notef(cmd, "warning: the counts hold %d circuits or parameter sets, which are added up", counts.Sets)
	}
	tally := shots.Decode(counts, problem)
	if tally.LooksReversed() {
		notef(cmd, "warning: far more shots would be valid with their bits in the other order: check --from")
	}
	if len(tally.Solutions) > 0 {
		if err := f.save(problem.Instance, tally.Solutions[0].Routes); err != nil {
			return err
		}
	}
	result := newDecodeResult(problem, counts, tally, f.top)
	switch {
	case f.asJSON:
		err = printJSON(cmd, result)
	case f.output == "-" && result.Best != nil:
		err = problem.Instance.WriteSolution(cmd.OutOrStdout(), result.Best.Routes)
	case f.output != "-":
		err = result.print(cmd.OutOrStdout(), problem.Instance)
	}
	switch {
	case err != nil:
		return err
	case tally.Valid == 0:
		return checkFailedError{errors.New("no shot is valid: check the bit order (--from), and that the counts are this circuit's")}
	case tally.Feasible == 0:
		return checkFailedError{errors.New("no shot is feasible: each overloads a vehicle, so take more shots or raise the penalty")}
	}
	return nil
}

func (f *decodeFlags) check(inputs []string) error {
	if f.top < 1 {
		return fmt.Errorf("--top must be 1 or more, not %d", f.top)
	}
	if f.asJSON && f.output == "-" {
		return errors.New("--json and -o - cannot share standard output")
	}
	if err := refuseOverwrite(f.output, inputs); err != nil {
		return err
	}
	if f.plot != "" {
		return plots.CheckPath(f.plot)
	}
	return nil
}

// measuredFile is what decoding needs of a circuit file.
type measuredFile struct {
	name   string
	header []string
	qubits []int // by classical bit
}

func readMeasured(cmd *cobra.Command, r io.Reader, name string) (measuredFile, error) {
	reader, err := qasm.NewReader(r, name)
	if err != nil {
		return measuredFile{}, err
	}
	for _, err := range reader.Chunks() {
		if err = errors.Join(err, cmd.Context().Err()); err != nil {
			return measuredFile{}, err
		}
	}
	file := measuredFile{name: name, header: reader.Header()}
	for _, qubit := range reader.Measured() {
		file.qubits = append(file.qubits, int(qubit))
	}
	return file, nil
}

// problemOf reads the instance as the circuit's header says, and checks that the two belong together.
func (f *decodeFlags) problemOf(cmd *cobra.Command, file measuredFile, path string) (ansatz.Problem, error) {
	header, err := f.adoptHeader(cmd, file.header, file.name)
	if err != nil {
		return ansatz.Problem{}, err
	}
	problem, err := f.problem(cmd, path)
	if err != nil {
		return problem, err
	}
	if header != nil {
		if err := header.Match(problem.Instance); err != nil {
			return problem, textfile.Errorf(file.name, 0, "%w", err)
		}
	}
	if e := problem.Encoding(); e.DataBits() != len(file.qubits) {
		return problem, textfile.Errorf(file.name, 0, "the circuit measures %s, but an instance with %s and %s needs %d",
			words.Count(len(file.qubits), "bit"), words.Count(e.Customers, "customer"), words.Count(e.Vehicles, "vehicle"), e.DataBits())
	}
	return problem, nil
}

func (f *decodeFlags) save(in *cvrp.Instance, routes cvrp.Routes) error {
	if f.output != "" && f.output != "-" {
		if err := atomicfile.Write(f.output, func(file *os.File) error { return in.WriteSolution(file, routes) }); err != nil {
			return err
		}
	}
	if f.plot != "" {
		return plots.Routes(f.plot, in, routes)
	}
	return nil
}
