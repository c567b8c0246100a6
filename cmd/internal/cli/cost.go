package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"qwoac/cmd/internal/plots"
	"qwoac/cvrp"
)

func newCost() *cobra.Command {
	var instance instanceFlags
	var asJSON bool
	var plot string
	cmd := &cobra.Command{
		Use:   "cost INSTANCE SOLUTION",
		Short: "Cost and feasibility of a solution or tour file",
		Long: `Cost and feasibility of a CVRPLIB solution or a TSPLIB tour.

The exit status is 1 if the solution is not feasible. The number of routes is limited only by a fleet
size that the instance file or --vehicles gives. If the solution states another cost, the likely
cause is named.`,
		Example: "  qwoac cost examples/town.vrp examples/town.sol",
		Args:    fileArgs("INSTANCE", "SOLUTION"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkPlot(plot, args...); err != nil {
				return err
			}
			instance.options.AllowRouteLimit = true
			in, err := instance.read(cmd, args[0])
			if err != nil {
				return err
			}
			noteWarnings(cmd, in)
			solution, err := readInput(cmd, args[1], in.ReadSolution)
			if err != nil {
				return err
			}
			if plot != "" {
				if err := plots.Routes(plot, in, solution.Routes); err != nil {
					return err
				}
			}
			verdict := in.Assess(solution)
			verdict.Mismatch = inFlags(verdict.Mismatch)
			for i, fault := range verdict.Faults {
				verdict.Faults[i] = inFlags(fault)
			}
			if asJSON {
				err = printJSON(cmd, newCostResult(solution, verdict))
			} else {
				err = printAssessment(cmd.OutOrStdout(), in, verdict)
			}
			if err == nil && len(verdict.Faults) > 0 {
				return checkFailedError{errors.New("the solution is invalid: " + verdict.Faults[0])}
			}
			return err
		},
	}
	instance.register(cmd)
	cmd.Flags().StringVar(&plot, "plot", "", "draw the routes in `FILE`.pdf, .svg or .png")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

type costResult struct {
	Cost       float64             `json:"cost"`
	Feasible   bool                `json:"feasible"`
	Faults     []string            `json:"faults"`
	StatedCost *float64            `json:"stated_cost,omitempty"`
	Mismatch   string              `json:"mismatch,omitempty"`
	Routes     []cvrp.RouteSummary `json:"routes"`
}

func newCostResult(solution *cvrp.Solution, verdict cvrp.Assessment) costResult {
	return costResult{
		Cost:       verdict.Cost,
		Feasible:   len(verdict.Faults) == 0,
		Faults:     append([]string{}, verdict.Faults...),
		StatedCost: solution.StatedCost,
		Mismatch:   verdict.Mismatch,
		Routes:     append([]cvrp.RouteSummary{}, verdict.Routes...),
	}
}

func printAssessment(w io.Writer, in *cvrp.Instance, verdict cvrp.Assessment) error {
	state := "feasible"
	if len(verdict.Faults) > 0 {
		state = "NOT feasible"
	}
	fmt.Fprintf(w, "cost %s, %s\n", costText(verdict.Cost, 10), state)
	for _, fault := range verdict.Faults {
		fmt.Fprintln(w, "fault:", fault)
	}
	if verdict.Mismatch != "" {
		fmt.Fprintln(w, "note:", verdict.Mismatch)
	}
	return printRoutes(w, in, verdict.Routes)
}

// printRoutes writes a table of routes. Customers that the file names in words get those names too.
func printRoutes(w io.Writer, in *cvrp.Instance, routes []cvrp.RouteSummary) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  route\tload\tcost\tcustomers")
	for _, route := range routes {
		load := fmt.Sprintf("%.13g", route.Load)
		if route.Capacity > 0 {
			load += fmt.Sprintf("/%.13g", route.Capacity)
		}
		stops := make([]string, len(route.Customers))
		for i, customer := range route.Customers {
			stops[i] = strconv.Itoa(customer)
			if id := in.ID(customer); strings.Trim(id, "0123456789") != "" {
				stops[i] += " (" + id + ")"
			}
		}
		fmt.Fprintf(table, "  %d\t%s\t%s\t%s\n", route.Number, load, costText(route.Cost, 10), strings.Join(stops, " "))
	}
	return table.Flush()
}
