package qasm

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf16"

	"qwoac/circuit"
)

// Marks are comments that give a file's structure. Each is a whole line, beginning "// ", or "; " in QIR.
const (
	stageMark    = "stage: " // a name, then layerMark and a number within the layers
	layerMark    = ", layer "
	callMark     = "call: "  // a block's name, then perhaps what it does in brackets
	layoutMark   = "layout:" // the physical place of each logical qubit, each after a space
	physicalMark = "physical qubits: "
)

// appendText appends text as printable ASCII, with \uXXXX for all else, so that it cannot end a comment.
func appendText(out []byte, text string) []byte {
	const hex = "0123456789abcdef"
	for _, r := range text {
		if ' ' <= r && r <= '~' {
			out = append(out, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = append(out, '\\', 'u', hex[unit>>12], hex[unit>>8&15], hex[unit>>4&15], hex[unit&15])
		}
	}
	return out
}

// beginComment appends what opens a comment, and then the given words.
func (d *dialect) beginComment(out []byte, words string) []byte {
	if d.qir {
		return append(append(out, "; "...), words...)
	}
	return append(append(out, "// "...), words...)
}

func (d *dialect) appendComment(out []byte, text string) []byte {
	if out = appendText(d.beginComment(out, ""), text); text == "" {
		out = out[:len(out)-len(" ")]
	}
	return append(out, '\n')
}

func (d *dialect) appendStageMark(out []byte, stage *circuit.Stage) []byte {
	out = appendText(d.beginComment(append(out, '\n'), stageMark), stage.Name)
	if stage.Layer > 0 {
		out = strconv.AppendInt(append(out, layerMark...), int64(stage.Layer), 10)
	}
	return append(out, '\n')
}

func (d *dialect) appendCallMark(out []byte, name, doc string) []byte {
	out = appendText(d.beginComment(out, callMark), name)
	if doc != "" {
		out = append(appendText(append(out, " ("...), doc), ')')
	}
	return append(out, '\n')
}

func (d *dialect) appendLayoutMark(out []byte, layout []circuit.Qubit) []byte {
	out = d.beginComment(out, layoutMark)
	for _, q := range layout {
		out = strconv.AppendInt(append(out, ' '), int64(q), 10)
	}
	return append(out, '\n')
}

// comment takes note of a comment between statements. One that only looks like a mark is ignored.
func (r *Reader) comment(text []byte) {
	if r.inHeader && len(text) == maxLine {
		r.fail("an opening comment is longer than %d bytes", maxLine-1)
	}
	text = bytes.TrimPrefix(bytes.TrimRight(text, " \t"), []byte(" "))
	if r.inHeader {
		if r.headerSize += len(text) + 1; r.headerSize > maxHeader {
			r.fail("the opening comments are longer than %d bytes", maxHeader)
		}
		r.header = append(r.header, string(text))
	} else if rest, ok := bytes.CutPrefix(text, []byte(callMark)); ok {
		name, _, _ := bytes.Cut(rest, []byte(" "))
		if string(name) != r.lastCall {
			r.lastCall = string(appendText(nil, string(name)))
		}
		r.beginCall(r.lastCall)
	} else if rest, ok := bytes.CutPrefix(text, []byte(stageMark)); ok {
		name, layer, _ := strings.Cut(string(rest), layerMark)
		r.flush()
		r.chunk.Stage = string(appendText(nil, strings.TrimSpace(name)))
		r.chunk.Layer, _ = strconv.Atoi(strings.TrimSpace(layer))
		r.flush()
	} else if rest, ok := bytes.CutPrefix(text, []byte(layoutMark)); ok {
		r.layout = parseLayout(rest, r.declared.Width)
	} else if rest, ok := bytes.CutPrefix(text, []byte(physicalMark)); ok && !r.started {
		if width, err := strconv.Atoi(string(bytes.TrimSpace(rest))); err == nil && 0 < width && width <= maxQubits {
			r.declared.Physical = true
			if len(r.declared.Registers) == 0 {
				r.declared.Width = width
			}
		}
	}
}

// parseLayout returns the qubits in a list of numbers, or nil unless all are below width.
func parseLayout(text []byte, width int) (layout []circuit.Qubit) {
	for field := range bytes.FieldsSeq(text) {
		q, err := strconv.Atoi(string(field))
		if err != nil || q < 0 || q >= width {
			return nil
		}
		layout = append(layout, circuit.Qubit(q))
	}
	return layout
}
