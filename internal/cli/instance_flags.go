package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"qwoac/cvrp"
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
	flags.StringVar((*string)(&f.options.Round), "round", "", "`rounding` of EUC_2D distances: nearest or none (default nearest)")
	flags.Float64Var(&f.options.Capacity, "capacity", 0, "capacity `Q` of every vehicle, for a file that gives none")
	_ = cmd.RegisterFlagCompletionFunc("round", cobra.FixedCompletions(
		[]string{string(cvrp.RoundNearest), string(cvrp.RoundNone)}, cobra.ShellCompDirectiveNoFileComp))
}

// adoptOptions takes from the options that a file recorded what the command line leaves unsaid.
func (f *instanceFlags) adoptOptions(cmd *cobra.Command, recorded cvrp.Options) {
	override(cmd, "vehicles", &recorded.Vehicles, f.options.Vehicles)
	override(cmd, "customers", &recorded.Customers, f.options.Customers)
	override(cmd, "round", &recorded.Round, f.options.Round)
	override(cmd, "capacity", &recorded.Capacity, f.options.Capacity)
	f.options = recorded
}

// load reads the instance at path, or from standard input for "-", and tells the user how its fleet
// was settled.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*cvrp.Instance, error) {
	in, err := f.read(cmd, path)
	if err != nil {
		return nil, err
	}
	notef(cmd, "%s: %s; %s, %v", in.Name, words.Count(in.Customers(), "customer"), words.Count(len(in.Fleet), "vehicle"), in.FleetSource)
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
		return cvrp.Read(r, name, f.options)
	})
}

func noteWarnings(cmd *cobra.Command, in *cvrp.Instance) {
	for _, warning := range in.Warnings {
		notef(cmd, "warning: %s", warning)
	}
}
