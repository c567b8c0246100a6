package shots

import (
	"regexp"
	"strings"

	"qwoac/internal/textfile"
)

// object is a JSON object. With lists, strings, float64, bool and nil, it makes up a document.
type object = map[string]any

// mostValues bounds the memory that a document takes.
const mostValues = 16 << 20

// otherText lists the results that are neither JSON nor Python, by how they begin.
var otherText = []struct {
	start  *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^(OPENQASM|; |%Qubit|%Result|source_filename)`), "this is a circuit, not its results"},
	{regexp.MustCompile(`^\w+=[01]`), "this is a Cirq result as it is printed: save cirq.to_json(result)"},
	{regexp.MustCompile(`^(PrimitiveResult|SamplerPubResult|DataBin|BitArray)\(`),
		"a printed Qiskit result holds no shots: save result[0].data.c.get_counts()"},
	{regexp.MustCompile(`^([^{[(\n]*\n)?[\d"'][^{[(\n]*(\n|$)`),
		`this is CSV or plain text, which is not read: expected counts such as {"0110": 25}, or shots such as ["0110", "1001"]`},
}

// parse takes JSON, what Python prints, or the output of a QIR program.
func parse(name, text string) (document any, err error) {
	trimmed := strings.TrimSpace(text)
	switch {
	case trimmed == "":
		return nil, textfile.Errorf(name, 0, "the file is empty")
	case qirOutputStart.MatchString(trimmed):
		return qirOutput(text), nil
	case strings.Count(text, ",") > mostValues:
		return nil, textfile.Errorf(name, 0, "the file holds more than %d values: save counts in place of single shots", mostValues)
	}
	for _, other := range otherText {
		if other.start.MatchString(trimmed) {
			return nil, textfile.Errorf(name, 0, "%s", other.advice)
		}
	}
	asJSON := textfile.UnmarshalJSON(name, text, &document)
	if asJSON == nil {
		return document, nil
	}
	document, err = parsePython(name, text)
	if err != nil && strings.Contains(text, `"`) { // Python prints single quotes
		return nil, asJSON
	}
	return document, err
}
