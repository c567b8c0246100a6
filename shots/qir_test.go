package shots

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"qwoac/ansatz"
)

// twoBits has two customers and one vehicle, so that each valid shot is valid backwards too.
var twoBits = Options{Encoding: ansatz.Encoding{Customers: 2, Vehicles: 1}, Target: "qir"}

// shot returns one shot of QIR's output, from its records after the word OUTPUT.
func shot(records ...string) string {
	text := "START\nMETADATA entry_point\n"
	for _, record := range records {
		text += "OUTPUT " + record + "\n"
	}
	return strings.ReplaceAll(text+"END 0\n", " ", "\t")
}

// Each of these has two shots in which only bit 0 is 1.
var qirResults = []string{
	shot("RESULT 1 c[0]", "RESULT 0 c[1]") + shot("RESULT 0 c[1]", "RESULT 1 c[0]"),
	"HEADER\tschema_id\tlabeled\n" + strings.Repeat(shot("ARRAY 2 0_a", "RESULT 1 1_a0r", "RESULT 0 2_a1r"), 2),
	strings.Repeat("START\r\nOUTPUT  BOOL  true  c[0]\r\nOUTPUT  BOOL  false c[1]\r\nEND  0\r\n\r\n", 2),
	`[[["c[0]", 1], ["c[1]", 0]], [["c[1]", false], ["c[0]", true]]]`,
	`[[('0_a', 2), ('1_a0r', 1), ('2_a1r', 0)], [('0_a', 2), ('1_a0r', 1), ('2_a1r', 0)]]`,
	`[[('USER:RESULT:c[1]', 0), ('USER:RESULT:c[0]', 1)], [('USER:RESULT:c[1]', 0), ('USER:RESULT:c[0]', 1)]]`,
	`QsysResult(results=[QsysShot(entries=[('c[0]', 1), ('c[1]', 0)]), QsysShot(entries=[('c[0]', 1), ('c[1]', 0)])])`,
	`[{"c[0]": 1, "c[1]": 0}, {"c[0]": [1], "c[1]": [0]}]`,
	`Counter({(('c[1]', '0'), ('c[0]', '1')): 2})`,
}

func TestLabelsSettleTheOrder(t *testing.T) {
	for _, text := range qirResults {
		for _, from := range []Producer{"", Qiskit} {
			options := twoBits
			options.From = from
			counts, err := read(text, options)
			if err != nil || !maps.Equal(counts.Of, weights{"\x01": 2}) || counts.Shots != 2 || len(counts.Doubts) > 0 {
				t.Errorf("%s: got %+v, %v", text, counts, err)
			}
		}
	}
}

func TestResultsOfQIRWithNoLabelsLeaveTheOrderInDoubt(t *testing.T) {
	for _, text := range []string{shot("ARRAY 2", "RESULT 1", "RESULT 0"), `{"c": {"10": 1}}`} {
		for from, want := range map[Producer]Outcome{"": "\x01", Selene: "\x01", Qiskit: "\x02"} {
			options := twoBits
			options.From = from
			counts, err := read(text, options)
			if err != nil || counts.Of[want] != 1 || (len(counts.Doubts) > 0) != (from == "") {
				t.Errorf("%s from %q: got %+v, %v", text, from, counts, err)
			}
		}
	}
}

var wholeShot = shot("RESULT 1 c[0]", "RESULT 0 c[1]")

var damagedQIRResults = map[string]string{
	"f:9: the last shot has no END":       wholeShot + strings.TrimSuffix(wholeShot, "END\t0\n"),
	"f:2: a shot starts before":           "START\n" + wholeShot,
	"f:6: OUTPUT comes with no START":     wholeShot + "OUTPUT\tRESULT\t1",
	`f:6: "Killed" is not a record`:       wholeShot + "Killed",
	`f:5: the shot ends with "END 1"`:     strings.Replace(wholeShot, "END\t0", "END\t1", 1),
	"f:9: the counts have the wrong wid":  wholeShot + shot("RESULT 1 c[0]"),
	`"c[0]" is listed twice`:              shot("RESULT 1 c[0]", "RESULT 0 c[0]"),
	`"c[2]" is listed twice, or the circ`: shot("RESULT 1 c[0]", "RESULT 0 c[2]"),
	`"b" is listed twice, or the circuit`: shot("RESULT 1 c[0]", "RESULT 0 b"),
	"the labels change from shot to shot": shot("RESULT 1 a", "RESULT 0 b") + shot("RESULT 0 b", "RESULT 1 a"),
	`the result "2" is not a bit`:         shot("RESULT 2 c[0]", "RESULT 0 c[1]"),
	`output of type "INT" is not read`:    shot("INT 2 c"),
	"needs a type and a value":            shot("RESULT"),
	"holds no shots":                      "HEADER\tschema_id\tlabeled",
	"this is a circuit":                   "; qwoac-format: 1\n",
	`shot 2: the value of "c[1]" is not`:  `[{"c[0]": 1, "c[1]": 0}, {"c[0]": 1, "c[1]": [0, 1]}]`,
	"shot 2: the counts have the wrong":   `[[["c[0]", 1], ["c[1]", 0]], []]`,
	`shot 1: "7" is not a label with its`: `[[["c[0]", 1], 7]]`,
	"wrong width: 3 bits":                 `{(('c[0]', '1'), ('c[1]', '0'), ('c[2]', '0')): 2}`,
	"is not an outcome of labelled bits":  `{(('c[0]', '1'), ('c[1]', '0'), ('c[2]', '01')): 2}`,
}

func TestDamagedResultsOfQIRAreRefused(t *testing.T) {
	for want, text := range damagedQIRResults {
		if _, err := read(text, twoBits); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzResultsOfQIR(f *testing.F) {
	for _, text := range qirResults {
		f.Add(text)
	}
	for _, text := range damagedQIRResults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		counts, err := read(text, twoBits)
		total := 0.0
		for outcome, weight := range counts.Of {
			if total += weight; outcome > "\x03" || len(outcome) > 1 {
				t.Errorf("got %q", outcome)
			}
		}
		if err == nil && counts.Shots > 0 && total != float64(counts.Shots) {
			t.Errorf("%d shots add up to %v", counts.Shots, total)
		}
	})
}
