package shots

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"
)

// qubits is where a routed circuit of nine bits might leave them.
var qubits = []int{4, 0, 1, 2, 3, 9, 7, 6, 5}

// encoded writes an array as IBM's RuntimeEncoder does.
func encoded(elementType, fortran, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }   \n", elementType, fortran, shape)
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	fmt.Fprintf(packer, "\x93NUMPY\x01\x00%c\x00%s%s", len(header), header, data)
	_ = packer.Close()
	return fmt.Sprintf(`{"__type__": "ndarray", "__value__": %q}`, base64.StdEncoding.EncodeToString(packed.Bytes()))
}

func bitArray(array string) string {
	return `{"__type__": "BitArray", "__value__": {"num_bits": 9, "array": ` + array + `}}`
}

func columns(set, one, zero string) string {
	text := fmt.Sprintf(`"c_0": %s, "c_1": %[1]s, "c_8": %s`, set, one)
	for bit := 2; bit < 8; bit++ {
		text += fmt.Sprintf(`, "c_%d": %s`, bit, zero)
	}
	return "{" + text + "}"
}

func cirqRecord(packed string) string {
	return `{"packed_digits": "` + packed + `", "binary": true, "dtype": "int8", "shape": [3, 1, 1]}`
}

// Each of these holds two shots with bits 0 and 1 set, and one with bit 8 set.
var shapes = []struct {
	from Producer
	text string
}{
	{Qiskit, `{"000000011": 2, "100000000": 1, "111111111": 0}`},
	{Qiskit, `{"000 000011": 2.0, "100 000000": 1}`},
	{Qiskit, "Counter({'000000011': 2, '100000000': 1})\n"},
	{Qiskit, `{"0x3": 1, "0x003": 1, "0X100": 1}`},
	{Qiskit, `["000000011", "100000000", "000000011"]`},
	{Qiskit, `[{"000000011": 1}, {"000000011": 1, "100000000": 1}]`},
	{Qiskit, `{"backend": "any", "counts": {"000000011": 2, "100000000": 1}}`},
	{Qiskit, `{"header": null, "results": [{"header": {"memory_slots": 9}, "data": {"counts": {"0x3": 2, "0x100": 1}, "memory": ["0x3", "0x3", "0x100"]}}]}`},
	{IBM, `{"results": [{"data": {"c": {"samples": ["0x3", "0x100", "0x3"], "num_bits": 9}, "other": {}}}]}`},
	{IBM, `{"results": [{"data": {"meas": {"samples": [["0x3"], ["0x100"], ["0x3"]]}}}]}`},
	{Qiskit, bitArray(encoded("|u1", "False", "3, 2", "\x00\x03\x01\x00\x00\x03"))},
	{Qiskit, bitArray(encoded("|u1", "True", "3, 2", "\x00\x01\x00\x03\x00\x03"))},
	{Qiskit, `{"c": ` + encoded("|b1", "False", "3, 1, 9", strings.Repeat("\x01\x01\x00\x00\x00\x00\x00\x00\x00", 2)+"\x00\x00\x00\x00\x00\x00\x00\x00\x01") + `}`},
	{Qiskit, `[[true,true,false,false,false,false,false,false,false], [1,1,0,0,0,0,0,0,0], [0,0,0,0,0,0,0,0,1]]`},
	{Braket, `{"110000000": 2, "000000001": 1}`},
	{Qiskit, `{"measurement_counts": {"110000000": 2, "000000001": 1}}`},
	{Qiskit, `{"measured_qubits": [0,1,2,3,4,5,6,7,9], "measurement_counts": {"100010000": 2, "000001000": 1}}`},
	{Qiskit, `{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurements": [[1,0,0,0,1,0,0,0,0], [0,0,0,0,0,1,0,0,0], ["1","0","0","0","1","0","0","0","0"]]}`},
	{Braket, `{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurements": null, "taskMetadata": {"shots": 3},
		"measurementProbabilities": {"100010000": 0.6666, "000001000": 0.3333}}`},
	{Cirq, columns("[[1], [1], [0]]", "[0, 0, 1]", "[0, 0, 0]")},
	{Qiskit, `{"cirq_type": "ResultDict", "records": ` + columns(cirqRecord("c0"), cirqRecord("20"), cirqRecord("00")) + `}`},
}

func TestEveryShapeGivesTheSameCounts(t *testing.T) {
	want := map[Outcome]int64{"\x03": 2, "\x00\x01": 1}
	for _, shape := range shapes {
		got, err := Read(strings.NewReader(shape.text), "f", qubits, shape.from)
		if err != nil || !maps.Equal(got.Of, want) || got.Shots != 3 {
			t.Errorf("%s: got %#v, %v", shape.text, got, err)
		}
	}
}

func TestWideOutcomes(t *testing.T) {
	const width = 1201
	for _, key := range []string{"1" + strings.Repeat("0", width-3) + "10", "0x1" + strings.Repeat("0", 299) + "2"} {
		got, err := Read(strings.NewReader(`{"`+key+`": 1}`), "f", make([]int, width), Qiskit)
		if err != nil {
			t.Fatal(err)
		}
		outcome := slices.Collect(maps.Keys(got.Of))[0]
		for bit := range width {
			if outcome.Bit(bit) != (bit == 1 || bit == width-1) {
				t.Errorf("bit %d is wrong", bit)
			}
		}
	}
}

var refusals = map[string]string{
	"":                                   "f: the file is empty",
	"{}":                                 "no shots",
	"7":                                  "expected counts",
	"{\n\"000000011\": 2,\n\"0011\": 1}": "f:3: the counts have the wrong width: 4 bits a shot, but the circuit measures 9",
	"{\n\"000000011\": 2,\n\"000000011\": 1}": `f:3: the key "000000011" is given twice`,
	`{"0x200": 1}`:                        "an outcome needs 10 bits",
	`{"samples": ["0x1"], "num_bits": 8}`: "wrong width: 8 bits",
	`{"0xg": 1}`:                          "not a hexadecimal number",
	`{"000020011": 1}`:                    "neither a string of bits",
	`{"000000011": 0.5}`:                  "not a whole number of shots",
	`{"000000011": -1}`:                   "not a whole number of shots",
	`{"000000011": "many"}`:               "not a number",
	`{"000000011": 1e300}`:                "more than 2^53 shots",
	`{"data": {"a": {}, "b": {}}}`:        `no register named "c"`,
	`{"measuredQubits": [0,1,2,3,4,5,6,7,8], "measurements": [[0,0,0,0,0,0,0,0,0]]}`: "qubit 8 is listed twice, or the circuit does not measure it",
	`{"measurementProbabilities": {"100010000": 1}}`:                                 "no taskMetadata.shots",
	columns("[1, 1, 0]", "[0, 0]", "[0, 0, 0]"):                                      "c_8 has 2 shots",
	bitArray(encoded("|u1", "False", "99999999999, 2", "\x00\x03")):                  "damaged",
	bitArray(encoded("|u1", "False", "2, 1", "\x00\x03")):                            "1 bytes a shot",
	encoded("<f8", "False", "1, 1", "12345678"):                                      "not shots",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if _, err := Read(strings.NewReader(text), "f", qubits, Qiskit); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", text, want, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, shape := range shapes {
		f.Add(shape.text)
	}
	for text := range refusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, measured := range [][]int{qubits, nil} {
			counts, err := Read(strings.NewReader(text), "f", measured, Qiskit)
			if err != nil && strings.ContainsFunc(err.Error(), func(r rune) bool { return !unicode.IsPrint(r) }) {
				t.Errorf("not a line of plain text: %q", err)
			}
			for outcome, count := range counts.Of {
				if counts.Shots -= count; count < 1 || len(outcome) > 2 || outcome.Bit(len(measured)) {
					t.Errorf("got %d of %q", count, outcome)
				}
			}
			if counts.Shots != 0 {
				t.Errorf("%d shots are not accounted for", counts.Shots)
			}
		}
	})
}

// FuzzDecodeArray reaches behind the compression, which FuzzRead cannot.
func FuzzDecodeArray(f *testing.F) {
	f.Add("True", "2, 1, 2", "abcd")
	f.Fuzz(func(t *testing.T, fortran, shape, data string) {
		value, err := parse("f", encoded("|u1", fortran, shape, data))
		if err != nil {
			t.Fatal(err)
		}
		if a, err := decodeArray(value, "|u1"); err == nil && len(a.data)%(a.columns*a.sets) != 0 {
			t.Errorf("got %+v", a)
		}
	})
}
