package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"qwoac/cvrp"
	"qwoac/internal/textfile"
	"qwoac/internal/words"
)

// instanceFlags are the flags of every command that reads an instance.
type instanceFlags struct {
	options cvrp.Options
}

func (f *instanceFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.options.Vehicles, "vehicles", 0, "fleet size `K` (default: the file's, else the -k in its name, else the fewest that can carry the demand)")
	flags.IntVar(&f.options.Customers, "customers", 0, "keep only the first `N` customers")
	flags.StringVar((*string)(&f.options.Round), "round", "", "`rounding` of EUC, MAN and MAX distances: nearest or none (default nearest)")
	flags.Float64Var(&f.options.Capacity, "capacity", 0, "capacity `Q` of every vehicle, for a file that gives none")
	flags.Func("demands", "demands for a file that gives none, such as a matrix: a `LIST` like 4,3,5, or a file of them", f.setDemands)
	flags.StringVar(&f.options.Metric, "metric", "", "measure between coordinates by `NAME`, such as GREAT_CIRCLE or MAN_2D (default: the file's)")
	flags.StringVar((*string)(&f.options.Decimal), "decimal", "", "decimal `mark` of a table: point or comma (default: as its numbers show)")
	flags.BoolVar(&f.options.Mirror, "mirror", false, "fill a triangle of zeros in a distance matrix from the other triangle")
	complete(cmd, "round", string(cvrp.RoundNearest), string(cvrp.RoundNone))
	complete(cmd, "metric", cvrp.Metrics()...)
	complete(cmd, "decimal", string(cvrp.DecimalPoint), string(cvrp.DecimalComma))
}

// setDemands takes a list of numbers as it is, and anything else as the name of a file.
func (f *instanceFlags) setDemands(value string) (err error) {
	if strings.Trim(value, "0123456789.,;+-e[] ") != "" {
		value, err = textfile.ReadFile(value)
	}
	if f.options.Demands = value; err == nil && strings.TrimSpace(value) == "" {
		return errors.New("it holds no demands")
	}
	return err
}

// inFlags rewrites a message of package cvrp, which names the fields that our flags set.
var inFlags = strings.NewReplacer(
	"Options.Vehicles", "--vehicles", "Options.Customers", "--customers", "Options.Round", "--round",
	"Options.Capacity", "--capacity", "Options.Demands", "--demands", "Options.Metric", "--metric",
	"Options.Decimal", "--decimal", "Options.Mirror", "--mirror",
	"Recipe.Vehicles", "--vehicles", "Recipe.Customers", "--customers",
).Replace

// instanceError is an error of package cvrp in the words of the command line.
type instanceError struct{ error }

func (e instanceError) Error() string { return inFlags(e.error.Error()) }

func (e instanceError) Unwrap() error { return e.error }

// adoptOptions takes from the options that a file recorded what the command line leaves unsaid.
func (f *instanceFlags) adoptOptions(cmd *cobra.Command, recorded cvrp.Options) {
	override(cmd, "vehicles", &recorded.Vehicles, f.options.Vehicles)
	override(cmd, "customers", &recorded.Customers, f.options.Customers)
	override(cmd, "round", &recorded.Round, f.options.Round)
	override(cmd, "capacity", &recorded.Capacity, f.options.Capacity)
	override(cmd, "demands", &recorded.Demands, f.options.Demands)
	override(cmd, "metric", &recorded.Metric, f.options.Metric)
	override(cmd, "decimal", &recorded.Decimal, f.options.Decimal)
	override(cmd, "mirror", &recorded.Mirror, f.options.Mirror)
	f.options = recorded
}

// load reads the instance at path, or from standard input for "-", and tells the user how its fleet
// was settled.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*cvrp.Instance, error) {
	in, err := f.read(cmd, path)
	if err != nil {
		return nil, err
	}
	notef(cmd, "%s: %s; %s, %s", in.Name, words.Count(in.Customers(), "customer"), words.Count(len(in.Fleet), "vehicle"), inFlags(in.FleetSource.String()))
	noteWarnings(cmd, in)
	return in, nil
}

// read is load without the messages.
func (f *instanceFlags) read(cmd *cobra.Command, path string) (*cvrp.Instance, error) {
	for _, name := range []string{"vehicles", "customers", "capacity"} {
		// To cvrp, 0 means "not given".
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() == "0" {
			return nil, fmt.Errorf("--%s must be more than 0", name)
		}
	}
	return readInput(cmd, path, func(r io.Reader, name string) (*cvrp.Instance, error) {
		in, err := cvrp.Read(r, name, f.options)
		if err != nil {
			return nil, instanceError{err}
		}
		return in, nil
	})
}

func noteWarnings(cmd *cobra.Command, in *cvrp.Instance) {
	for _, warning := range in.Warnings {
		notef(cmd, "warning: %s", inFlags(warning))
	}
}
