package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"qwoac/cvrp"
)

func newGenerate() *cobra.Command {
	var recipe cvrp.Recipe
	var output string
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded random instance",
		Long: `Write a seeded random instance in VRPLIB form.

Customers lie on a square grid around the depot and need 1 to 9 units each. The capacities are tight,
but a feasible solution always exists. The same flags always give the same file.`,
		Example: "  qwoac generate --customers 6 --vehicles 3 --unequal --seed 7 -o random.vrp",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkOutputs(nil, "", output); err != nil {
				return err
			}
			in, err := cvrp.Generate(recipe)
			if err != nil {
				return instanceError{err}
			}
			return saveResult(cmd, cmp.Or(output, "-"), in.WriteVRPLIB)
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&recipe.Customers, "customers", 5, "number `N` of customers")
	flags.IntVar(&recipe.Vehicles, "vehicles", 2, "fleet size `K`")
	flags.Uint64Var(&recipe.Seed, "seed", 1, "random `seed`")
	flags.BoolVar(&recipe.Unequal, "unequal", false, "make the vehicles differ in capacity, unit cost and fixed cost")
	flags.BoolVar(&recipe.Asymmetric, "asymmetric", false, "make distances depend on the direction")
	flags.StringVarP(&output, "output", "o", "", "write to `FILE` instead of standard output")
	return cmd
}
