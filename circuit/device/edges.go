package device

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"qwoac/internal/textfile"
)

// separators turns into spaces what spreadsheets, Python and NetworkX write around the numbers of an edge.
var separators = strings.NewReplacer(",", " ", ";", " ", `"`, " ", "(", " ", ")", " ", "{}", " ")

// readEdges reads one edge from each line. Lines of words may come first, and the last of them names the columns.
func (d *Device) readEdges(name, text string) error {
	var header []string
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(separators.Replace(line))
		if len(fields) == 0 {
			continue
		}
		if len(d.couplers) == 0 {
			if names := columnNames(line); names != nil {
				header = names
				continue
			}
		}
		if err := d.addEdge(edgeColumns(header, fields)); err != nil {
			return textfile.Errorf(name, number, "%w", err)
		}
	}
	return nil
}

var delimiter = regexp.MustCompile(`[,;\t]`)

// columnNames returns the cells of a line in lower case, or nil unless each is empty or begins with a letter.
func columnNames(line string) []string {
	cells := delimiter.Split(strings.TrimRight(line, ",; \t\n"), -1)
	if len(cells) == 1 {
		cells = strings.Fields(cells[0])
	}
	for i, cell := range cells {
		cells[i] = strings.ToLower(strings.Trim(strings.TrimSpace(cell), `"`))
		if cells[i] != "" && strings.IndexFunc(cells[i], unicode.IsLetter) != 0 {
			return nil
		}
	}
	return cells
}

// endNames are the pairs of words by which a header tells where an edge starts and ends.
var endNames = [][2]string{{"source", "target"}, {"control", "target"}, {"from", "to"}, {"src", "dst"}, {"u", "v"}}

// edgeColumns returns the start and end of a row's edge if the header names them, and else the whole row.
func edgeColumns(header, row []string) []string {
	column := func(word string) int {
		return slices.IndexFunc(header, func(name string) bool {
			return slices.Contains(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), word)
		})
	}
	for _, ends := range endNames {
		if start, end := column(ends[0]), column(ends[1]); start >= 0 && end >= 0 && len(row) == len(header) {
			return []string{row[start], row[end]}
		}
	}
	return row
}

// addEdge adds a coupler from the numbers of its qubits.
func (d *Device) addEdge(numbers []string) error {
	pair, err := parsePair(numbers)
	if err == nil {
		d.list(pair)
	}
	return err
}

func parsePair(numbers []string) (Pair, error) {
	var operands []*int
	for _, number := range numbers {
		value, err := strconv.ParseFloat(number, 64) // as numpy.savetxt writes whole numbers
		q := int(max(math.MinInt32, min(value, math.MaxInt32)))
		if err != nil || float64(q) != value {
			return Pair{}, fmt.Errorf("%s is not a qubit's number: an edge is two of those, such as 0 1", textfile.Quote(number))
		}
		operands = append(operands, &q)
	}
	pair, err := pairOf(operands, MaxQubits)
	if err != nil {
		return Pair{}, fmt.Errorf("the edge %w", err)
	}
	return pair, nil
}

var (
	// startOfGraph matches {"1": and its like.
	startOfGraph = regexp.MustCompile(`^\s*\{\s*['"]?\d+['"]?\s*:`)
	// startOfPairs matches a list, a set or tuple of tuples, and either within a type's name.
	startOfPairs = regexp.MustCompile(`^\s*((\w+\(?)?\[|[{(]\s*\()`)
)

// pythonisms rewrite what Python prints for numbers in containers as JSON, and keep the lines as they are.
var pythonisms = []struct {
	pattern *regexp.Regexp
	json    string
}{
	{regexp.MustCompile(`(?s)^(\s*)\w+\((.*)\)\s*$`), "$1$2"}, // EdgeView([…])
	{regexp.MustCompile(`^(\s*)\w+\[`), "$1["},                // EdgeList[…]
	{regexp.MustCompile(`(?:np\.int\d+\(|node\[)(\d+)[)\]]`), "$1"},
	{regexp.MustCompile(`['"](\d+)['"]`), "$1"},
	{regexp.MustCompile(`(?s)^(\s*)\{([^:]*)\}\s*$`), "$1[$2]"}, // a set
	{regexp.MustCompile(`(\d+) *:`), `"$1":`},
	{regexp.MustCompile(`\(`), "["},
	{regexp.MustCompile(`\)`), "]"},
	{regexp.MustCompile(`,(\s*[\]}])`), "$1"},
}

func fromPython(text string) string {
	for _, p := range pythonisms {
		text = p.pattern.ReplaceAllString(text, p.json)
	}
	return text
}

func (d *Device) readPairs(name, text string) error {
	var pairs [][]*int
	if err := textfile.UnmarshalJSON(name, fromPython(text), &pairs); err != nil {
		return err
	}
	for i, operands := range pairs {
		pair, err := pairOf(operands, MaxQubits)
		if err != nil {
			return textfile.Errorf(name, 0, "pair %d %w", i+1, err)
		}
		d.list(pair)
	}
	return nil
}

// graph gives each qubit's neighbours, as numbers or as strings that hold them.
type graph map[string][]json.Number

func (d *Device) readGraph(name, text string) error {
	var g graph
	if err := textfile.UnmarshalJSON(name, fromPython(text), &g); err != nil {
		return err
	}
	return d.addGraph(name, g)
}

func (d *Device) addGraph(name string, g graph) error {
	for _, qubit := range slices.Sorted(maps.Keys(g)) {
		for _, neighbour := range g[qubit] {
			if err := d.addEdge([]string{qubit, string(neighbour)}); err != nil {
				return textfile.Errorf(name, 0, "at qubit %s: %w", textfile.Quote(qubit), err)
			}
		}
	}
	return nil
}
