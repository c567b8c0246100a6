package cli

import (
	"github.com/spf13/cobra"

	"qwoac/ansatz"
)

// variantFlags choose the algorithm, and how its states are read.
type variantFlags struct {
	algorithm ansatz.Algorithm
	routes    ansatz.Reading
	adopted   bool
}

func (f *variantFlags) register(cmd *cobra.Command) {
	cmd.Flags().TextVar(&f.algorithm, "algorithm", ansatz.PS, "`name` of the algorithm: ps for the product-space QWOA, or indexed")
	complete(cmd, "algorithm", ansatz.PS.String(), ansatz.Indexed.String())
	registerRoutes(cmd, &f.routes)
}

func registerRoutes(cmd *cobra.Command, routes *ansatz.Reading) {
	cmd.Flags().TextVar(routes, "routes", ansatz.Joined, "`reading` of a vehicle's positions: joined into one route, or runs, each a trip from the depot")
	complete(cmd, "routes", ansatz.Joined.String(), ansatz.Runs.String())
}

// describeMixing names the walk, and the algorithm or the reading where they are not the default.
func describeMixing(algorithm ansatz.Algorithm, routes ansatz.Reading, walk ansatz.Walk) string {
	switch {
	case algorithm == ansatz.Indexed:
		return "indexed QWOA"
	case routes == ansatz.Runs:
		return walk.Describe() + ", trips by runs"
	}
	return walk.Describe()
}

// adoptVariant takes from a file's settings what the command line leaves unsaid. The first file settles it.
func (f *variantFlags) adoptVariant(cmd *cobra.Command, algorithm ansatz.Algorithm, routes ansatz.Reading) {
	if f.adopted {
		return
	}
	override(cmd, "algorithm", &algorithm, f.algorithm)
	override(cmd, "routes", &routes, f.routes)
	*f = variantFlags{algorithm, routes, true}
}
