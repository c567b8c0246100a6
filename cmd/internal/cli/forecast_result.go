package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"qwoac"
	"qwoac/ansatz"
	"qwoac/cmd/internal/tables"
	"qwoac/forecast"
	"qwoac/internal/textfile"
	"qwoac/internal/version"
)

type forecastResult struct {
	Version   string           `json:"version"`
	Instance  string           `json:"instance"`
	Algorithm ansatz.Algorithm `json:"algorithm"`
	Routes    ansatz.Reading   `json:"routes"`
	Seed      uint64           `json:"seed"`
	Noise     forecast.Noise   `json:"noise"`
	LeavesOut []string         `json:"leaves_out"`
	MaxShots  int              `json:"max_shots"`
	Rows      []forecastRow    `json:"rows"`
	Best      *int             `json:"best"` // its place in Rows
	Advice    string           `json:"advice"`
}

type forecastRow struct {
	*forecast.Row
	WorthRunning bool             `json:"worth_running"`
	Penalty      float64          `json:"penalty"`
	Angles       []ansatz.Layer   `json:"angles"`
	Passes       []qwoac.PassCost `json:"passes,omitempty"`

	walk   ansatz.Walk
	digest string // of the instance, cut to the row's size
}

func newForecastResult(problem ansatz.Problem, noise forecast.Noise, seed uint64, maxShots int) *forecastResult {
	return &forecastResult{
		Version: version.String(), Instance: problem.Instance.Name, Algorithm: problem.Algorithm, Routes: problem.Routes,
		Seed: seed, Noise: noise, LeavesOut: noise.LeavesOut(), MaxShots: maxShots,
	}
}

// add appends a row, and brings the advice up to date.
func (r *forecastResult) add(row forecastRow) {
	row.WorthRunning = row.Row.WorthRunning(r.MaxShots)
	r.Rows = append(r.Rows, row)
	var rows []*forecast.Row
	simulated := 0
	for _, row := range r.Rows {
		if rows = append(rows, row.Row); row.Method == forecast.Simulated {
			simulated++
		}
	}
	switch best := forecast.Best(rows, r.MaxShots); {
	case best != nil:
		r.Best = new(slices.Index(rows, best))
		r.Advice = fmt.Sprintf("Worth running: %s, which about %s shots tell from guessing", describeSize(best.Customers, best.Layers), grouped(int(*best.ShotsNeeded)))
		if best.Price != nil {
			r.Advice += fmt.Sprintf(", for %s %s", plusMinus(best.Price, nil, 1), r.Noise.Tariff.Unit)
		}
		if len(best.Warnings) > 0 {
			r.Advice += ", but mind its warning"
		}
		r.Advice += "."
	case simulated == 0:
		r.Advice = "None is shown to be worth running, since none was simulated: try fewer --customers."
	default:
		r.Advice = fmt.Sprintf("None is worth running: no simulated row clearly beats guessing within %s shots.", grouped(r.MaxShots))
	}
}

func (r *forecastResult) print(w io.Writer) {
	printNoise(w, r.Noise)
	fmt.Fprintf(w, "Left out: %s.\n\n", strings.Join(r.LeavesOut, ", "))
	var figures tables.Table
	for _, row := range r.Rows {
		figures.Rows = append(figures.Rows, row.figures(r.Noise.Tariff))
	}
	fmt.Fprintln(w, figures.Grid())
	for _, row := range r.Rows {
		name := describeSize(row.Customers, row.Layers)
		switch row.Method {
		case forecast.Bound:
			fmt.Fprintf(w, "%s: %s. ≥ marks the error-free bound, which counts only shots with no error at all.\n", name, row.Reason)
		case forecast.TooWide:
			fmt.Fprintf(w, "%s: %s.\n", name, row.Reason)
		}
		if row.Passes != nil {
			fmt.Fprintf(w, "%s:\n", name)
			printPasses(w, &qwoac.Report{Passes: row.Passes})
		}
	}
	fmt.Fprintln(w, "± is one standard error of the sampling. The shots needed put decode's p-value below 0.05 in 19 runs out of 20.")
	fmt.Fprintln(w, r.Advice)
}

func printNoise(w io.Writer, n forecast.Noise) {
	mark := func(key string) string {
		if slices.Contains(n.Unconfirmed, key) {
			return " (unconfirmed)"
		}
		return ""
	}
	fmt.Fprintf(w, "Noise of %s", textfile.Printable(n.Name))
	if n.Source != "" {
		fmt.Fprintf(w, ", from %s (%s)", n.Source, textfile.Printable(n.Date))
	}
	fmt.Fprintln(w)
	if r := n.Rates; r != nil {
		memory := fmt.Sprintf("%.3g%s", r.Memory, mark("memory"))
		if n.NoWaiting {
			memory = "off"
		}
		fmt.Fprintf(w, "Error rates: two-qubit %.3g%s, one-qubit %.3g%s, readout %.3g%s, memory %s\n",
			r.TwoQubit, mark("two_qubit"), r.OneQubit, mark("one_qubit"), r.Readout, mark("readout"), memory)
	}
	if n.Tariff != nil {
		fmt.Fprintf(w, "Prices from %s%s\n", n.Tariff.Source, mark("tariff"))
	}
}

const unknown = "–"

// plusMinus writes a figure, times a scale, to the digits that its standard error leaves of it, and at most four.
func plusMinus(figure, standardError *float64, scale float64) string {
	if figure == nil {
		return unknown
	}
	value, doubt := *figure*scale, 0.0
	if standardError != nil {
		doubt = *standardError * scale
	}
	const smallest = 1e-4 // that is written without an exponent
	decimals := func(x float64, digits int) int { return max(0, digits-1-int(math.Floor(math.Log10(x)))) }
	switch {
	case doubt > 0 && max(math.Abs(value), doubt) < smallest:
		return fmt.Sprintf("%.1e ± %.1e", value, doubt)
	case doubt > 0:
		places := min(decimals(doubt, 2), decimals(max(math.Abs(value), doubt), 4))
		if value == math.Round(value) && scale == 1 { // a count
			places = 0
		}
		return fmt.Sprintf("%.*f ± %.*f", places, value, places, max(doubt, math.Pow10(-places)))
	case value >= 100:
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return fmt.Sprintf("%.3g", value)
}
