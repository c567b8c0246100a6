package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"qwoac/ansatz"
	"qwoac/cmd/internal/plots"
	"qwoac/cvrp"
	"qwoac/internal/progress"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
	"qwoac/qasm"
	"qwoac/shots"
)

type decodeFlags struct {
	problemFlags
	from, keys   string
	output, plot string
	top          int
	asJSON       bool
}

func newDecode() *cobra.Command {
	var f decodeFlags
	cmd := &cobra.Command{
		Use:   "decode FILE.qasm INSTANCE COUNTS",
		Short: "Turn measured counts into routes",
		Long: `Turn measured counts into routes.

COUNTS is JSON, or a value as Python prints it, from Qiskit, IBM, Braket, Cirq, pytket, Quantinuum,
Selene, IonQ, IQM or Azure Quantum; or it is the output of a QIR program. Where it does not show its
bit order, that follows from the circuit's target and from which order gives valid shots. If doubt
remains there is a warning, and --from settles it. The circuit is OpenQASM or QIR, and the instance is
read as its header says. If the header is gone, give the flags that the circuit was compiled with.

A shot is valid if its bits are the code of a state, and feasible if its routes also overload no
vehicle. The exit status is 1 if no shot is feasible.

The valid shots are set beside as many uniform guesses. The p-value is the chance that those would
have a mean cost this low, and from 0.05 up the shots are said to look like noise.`,
		Example: "  qwoac decode small.qasm examples/small.vrp counts.json -o best.sol --plot routes.svg",
		Args:    fileArgs("FILE.qasm", "INSTANCE", "COUNTS"),
		RunE:    f.run,
	}
	f.instanceFlags.register(cmd)
	f.variantFlags.register(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&f.penalty, "penalty", 0, "price `λ` of overloads in the mean cost (default: the circuit's)")
	flags.StringVar(&f.from, "from", "", "`producer` of the counts: qiskit, ibm, quantinuum or ionq (bit 0 rightmost), braket, cirq, pytket, qdk or selene (leftmost)")
	flags.StringVar(&f.keys, "keys", "", "`base` of outcomes such as 100, which could be either: binary or decimal")
	flags.IntVar(&f.top, "top", 5, "list the `N` cheapest solutions")
	flags.StringVarP(&f.output, "output", "o", "", "write the best routes to `FILE` as a solution; - prints it in place of the summary")
	flags.StringVar(&f.plot, "plot", "", "draw the best routes to `FILE`.pdf, .svg or .png")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	complete(cmd, "from", producerNames()...)
	complete(cmd, "keys", baseNames...)
	return cmd
}

var baseNames = []string{string(shots.Binary), string(shots.Decimal)}

func producerNames() (names []string) {
	for _, producer := range shots.Producers() {
		names = append(names, string(producer))
	}
	return names
}

func (f *decodeFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(args); err != nil {
		return err
	}
	defer progress.New(cmd.ErrOrStderr(), "decoding").Close()
	file, err := readInput(cmd, args[0], func(r io.Reader, name string) (measuredFile, error) { return readMeasured(cmd, r, name) })
	if err != nil {
		return err
	}
	problem, target, err := f.problemOf(cmd, file, args[1])
	if err != nil {
		return err
	}
	counts, err := readCounts(cmd, args[2], shots.Options{
		Encoding: problem.Encoding(), Measured: file.measured, Qubits: file.qubits, Target: target,
		From: cmp.Or(shots.Producer(f.from), file.from), Keys: shots.Base(f.keys),
	})
	if err != nil {
		return err
	}
	tally := shots.Decode(counts, problem)
	result := newDecodeResult(problem, counts, tally, f.top)
	guessing, err := newGuessingResult(cmd.Context(), problem, counts, tally)
	if err != nil {
		return err
	}
	if result.Best != nil {
		err = f.save(cmd, problem.Instance, tally.Solutions[0].Routes)
	}
	if !isStdout(f.output) {
		both := struct {
			decodeResult
			guessingResult
		}{result, guessing}
		err = errors.Join(err, printResult(cmd, f.asJSON, both, func(w io.Writer) { result.print(w, problem.Instance, guessing) }))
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
	switch {
	case f.top < 1:
		return fmt.Errorf("--top must be 1 or more, not %d", f.top)
	case f.from != "" && !slices.Contains(producerNames(), f.from):
		return fmt.Errorf("--from must be one of %s, not %q", strings.Join(producerNames(), ", "), f.from)
	case f.keys != "" && !slices.Contains(baseNames, f.keys):
		return fmt.Errorf("--keys must be %s, not %q", strings.Join(baseNames, " or "), f.keys)
	case f.asJSON && isStdout(f.output):
		return fmt.Errorf("--json and -o %s cannot share standard output", f.output)
	}
	return checkOutputs(inputs, f.plot, f.output)
}

// adviceOn names the flag that settles a doubt about the counts.
var adviceOn = map[shots.Option]string{
	shots.OptionFrom: "; --from names the toolkit that wrote them",
	shots.OptionKeys: "; give --keys decimal or --keys binary",
}

// readCounts reads a file of results, and warns of its doubts.
func readCounts(cmd *cobra.Command, path string, options shots.Options) (shots.Counts, error) {
	counts, err := readInput(cmd, path, func(r io.Reader, name string) (shots.Counts, error) { return shots.Read(r, name, options) })
	if doubt, ok := errors.AsType[shots.Doubt](err); ok {
		err = fmt.Errorf("%w%s", err, adviceOn[doubt.SettledBy])
	}
	for _, doubt := range counts.Doubts {
		notef(cmd, "warning: %v%s", doubt, adviceOn[doubt.SettledBy])
	}
	return counts, err
}

// measuredFile is what decoding needs of a circuit file.
type measuredFile struct {
	name     string
	header   []string
	from     shots.Producer // whose bit order its results have, if it shows that
	isQIR    bool
	measured []int // the qubit of each classical bit
	qubits   int   // one more than the highest in use
}

func readMeasured(cmd *cobra.Command, r io.Reader, name string) (measuredFile, error) {
	reader, err := qasm.NewReader(r, name)
	if err != nil {
		return measuredFile{}, err
	}
	file := measuredFile{name: name, header: reader.Header(), isQIR: reader.IsQIR()}
	for chunk, err := range reader.Chunks() {
		if err = errors.Join(err, cmd.Context().Err()); err != nil {
			return measuredFile{}, err
		}
		for i := range chunk.Gates {
			file.qubits = max(file.qubits, int(slices.Max(chunk.Gates[i].Qubits[:]))+1)
		}
	}
	if reader.RecordsBackwards() {
		file.from = shots.Qiskit
	}
	for _, qubit := range reader.Measured() {
		file.measured, file.qubits = append(file.measured, int(qubit)), max(file.qubits, int(qubit)+1)
	}
	return file, nil
}

// problemOf reads the instance as the circuit's header says, and checks that the two belong together.
// The target is empty if the file does not tell it.
func (f *decodeFlags) problemOf(cmd *cobra.Command, file measuredFile, path string) (problem ansatz.Problem, target string, err error) {
	header, err := f.adoptHeader(cmd, file.header, file.name)
	if err != nil {
		return problem, "", err
	}
	if problem, err = f.problem(cmd, path); err != nil {
		return problem, "", err
	}
	if header != nil {
		if err := header.Match(problem.Instance); err != nil {
			return problem, "", textfile.Errorf(file.name, 0, "%w", err)
		}
		target = header.Target
	}
	if file.isQIR { // whatever it was compiled for, it ran as that
		target = "qir"
	}
	if e := problem.Encoding(); e.DataBits() != len(file.measured) {
		return problem, "", textfile.Errorf(file.name, 0, "the circuit measures %s, but an instance with %s and %s needs %d",
			words.Count(len(file.measured), "bit"), words.Count(e.Customers, "customer"), words.Count(e.Vehicles, "vehicle"), e.DataBits())
	}
	return problem, target, nil
}

func (f *decodeFlags) save(cmd *cobra.Command, in *cvrp.Instance, routes cvrp.Routes) error {
	err := saveResult(cmd, f.output, func(w io.Writer) error { return in.WriteSolution(w, routes) })
	if f.plot != "" {
		err = errors.Join(err, plots.Routes(f.plot, in, routes))
	}
	return err
}
