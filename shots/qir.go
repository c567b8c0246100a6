package shots

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"qwoac/internal/textfile"
)

// record is one bit of a QIR program's output.
type record struct {
	label string // empty if it has none
	digit byte
}

// bitLabel matches the label of a classical bit, which Selene's raw results put after a type.
var bitLabel = regexp.MustCompile(`^(?:USER:\w+:)?` + register + `\[(\d+)\]$`)

func bitOfLabel(label string) (bit int, ok bool) {
	match := bitLabel.FindStringSubmatch(label)
	if match == nil {
		return 0, false
	}
	bit, err := strconv.Atoi(match[1])
	return bit, err == nil
}

// recorder counts shots that come as records. Bit i is the one labelled c[i], wherever it stands.
// Other labels say nothing here, so the records count in their order, which must not change.
// With no labels at all that order may be Qiskit's, and is settled like that of any row.
type recorder struct {
	*collector
	labels []string // of the shot before
	byBit  bool     // those are c[i]
	add    adder
}

func (r *recorder) addShot(records []record, weight float64) error {
	labels, digits := make([]string, len(records)), make([]byte, len(records))
	for j, record := range records {
		labels[j], digits[j] = record.label, record.digit
	}
	if r.add == nil || !slices.Equal(labels, r.labels) {
		if err := r.adopt(labels); err != nil {
			return err
		}
	}
	return r.add(string(digits), weight)
}

func (r *recorder) adopt(labels []string) error {
	if err := r.checkWidth(len(labels)); err != nil {
		return err
	}
	switch byBit := slices.ContainsFunc(labels, bitLabel.MatchString); {
	case r.add != nil && (!byBit || !r.byBit):
		return fmt.Errorf("the labels change from shot to shot, and are not %s[0], %[1]s[1], …: the order of the bits is lost", register)
	case byBit:
		places, err := placesOf(r.collector, labels, bitOfLabel)
		if err != nil {
			return err
		}
		r.add, r.byBit = r.placedAt(places), true
	case strings.Join(labels, "") == "":
		r.add = r.bareAs(row)
	default:
		r.add = r.placedAt(bitZeroFirst.places(r.Measured))
	}
	r.labels = labels
	return nil
}

// qirOutput is text in one of QIR's output schemas, labelled or ordered.
type qirOutput string

var qirOutputStart = regexp.MustCompile(`^(HEADER|START|METADATA|OUTPUT)(\s|$)`)

// lineError is a fault on a known line.
type lineError struct {
	error
	line int
}

// readQIROutput reads shots that each stand between START and END.
func (c *collector) readQIROutput(text qirOutput) error {
	c.beginShots(1)
	p := qirParser{recorder: recorder{collector: c}}
	number := 0
	for line := range strings.Lines(string(text)) {
		number++
		if err := p.readLine(line); err != nil {
			return lineError{err, number}
		}
	}
	if p.inShot {
		return lineError{errors.New("the last shot has no END: is the file cut short?"), number}
	}
	return nil
}

type qirParser struct {
	recorder
	inShot  bool
	records []record
}

func (p *qirParser) readLine(line string) error {
	fields := strings.Fields(line) // tabs, unless the text was copied from a terminal
	if len(fields) == 0 {
		return nil
	}
	switch kind := fields[0]; {
	case kind == "HEADER" || kind == "METADATA":
	case kind == "START" && p.inShot:
		return errors.New("a shot starts before the one before it has ended")
	case kind == "START":
		p.inShot, p.records = true, p.records[:0]
	case kind != "OUTPUT" && kind != "END":
		return fmt.Errorf("%s is not a record of QIR's output", textfile.Quote(strings.TrimSpace(line)))
	case !p.inShot:
		return fmt.Errorf("%s comes with no START before it", kind)
	case kind == "OUTPUT":
		return p.readOutput(fields[1:])
	case len(fields) != 2 || fields[1] != "0":
		return fmt.Errorf("the shot ends with %s, and only END 0 says that it ran to its end", textfile.Quote(strings.Join(fields, " ")))
	default:
		p.inShot = false
		return p.addShot(p.records, 1)
	}
	return nil
}

// readOutput reads a type, a value and perhaps a label.
func (p *qirParser) readOutput(fields []string) error {
	if len(fields) < 2 {
		return errors.New("an OUTPUT record needs a type and a value")
	}
	kind, value, label := fields[0], fields[1], strings.Join(fields[2:], " ")
	switch {
	case kind == "ARRAY" || kind == "TUPLE": // they only group what follows
	case kind != "RESULT" && kind != "BOOL":
		return fmt.Errorf("output of type %s is not read: the circuit records each bit as a RESULT", textfile.Quote(kind))
	case value == "0" || value == "false":
		p.records = append(p.records, record{label, '0'})
	case value == "1" || value == "true":
		p.records = append(p.records, record{label, '1'})
	default:
		return fmt.Errorf("the result %s is not a bit", textfile.Quote(value))
	}
	return nil
}
