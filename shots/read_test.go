package shots

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"qwoac/ansatz"
)

// nineBits is the encoding of three customers and two vehicles.
var nineBits = ansatz.Encoding{Customers: 3, Vehicles: 2}

// routed describes a circuit of nine bits as a router might leave it.
func routed(from Producer) Options {
	return Options{Encoding: nineBits, Measured: []int{4, 0, 1, 2, 3, 9, 7, 6, 5}, Qubits: 11, From: from}
}

func read(text string, options Options) (Counts, error) {
	return Read(strings.NewReader(text), "f", options)
}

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

// pytketResult lists its bits from last to first.
func pytketResult(shots string) string {
	return `{"qubits": [], "bits": [["c", [8]], ["c", [7]], ["c", [6]], ["c", [5]], ["c", [4]], ["c", [3]], ["c", [2]], ["c", [1]], ["c", [0]]], ` + shots + `}`
}

const (
	firstTwo, lastOnly = "[1, 1, 0, 0, 0, 0, 0, 0, 0]", "[0, 0, 0, 0, 0, 0, 0, 0, 1]"
	rowsBitZeroLast    = "[[0,0,0,0,0,0,0,1,1], [0,0,0,0,0,0,0,1,1], [1,0,0,0,0,0,0,0,0]]"
)

// Each of these holds two shots with bits 0 and 1 set, and one with bit 8 set.
var shapes = []struct {
	from Producer
	text string
}{
	{"", `{"000000011": 2, "100000000": 1, "111111111": 0}`},
	{"", `{"000 000011": 2.0, "100 000000": 1}`},
	{"", "Counter({'000000011': 2, '100000000': 1})\n"},
	{"", `{"0x3": 1, "0x003": 1, "0X100": 1}`},
	{"", `["000000011", "100000000", "000000011"]`},
	{"", `[{"000000011": 1}, {"000000011": 1, "100000000": 1}]`},
	{"", `{"backend": "any", "counts": {"000000011": 2, "100000000": 1}}`},
	{"", `{"header": null, "results": [{"header": {"memory_slots": 9}, "data": {"counts": {"0x3": 2, "0x100": 1}, "memory": ["0x3", "0x3", "0x100"]}}]}`},
	{IBM, `{"results": [{"data": {"c": {"samples": ["0x3", "0x100", "0x3"], "num_bits": 9}, "other": {}}}]}`},
	{IBM, `{"results": [{"data": {"meas": {"samples": [["0x3"], ["0x100"], ["0x3"]]}}}]}`},
	{"", bitArray(encoded("|u1", "False", "3, 2", "\x00\x03\x01\x00\x00\x03"))},
	{"", bitArray(encoded("|u1", "True", "3, 2", "\x00\x01\x00\x03\x00\x03"))},
	{"", `{"c": ` + encoded("|b1", "False", "3, 1, 9", strings.Repeat("\x01\x01\x00\x00\x00\x00\x00\x00\x00", 2)+"\x00\x00\x00\x00\x00\x00\x00\x00\x01") + `}`},
	{"", `[[true,true,false,false,false,false,false,false,false], [1,1,0,0,0,0,0,0,0], [0,0,0,0,0,0,0,0,1]]`},
	{Braket, `{"110000000": 2, "000000001": 1}`},
	{"", `{"measurement_counts": {"110000000": 2, "000000001": 1}}`},
	{"", `{"measured_qubits": [0,1,2,3,4,5,6,7,9], "measurement_counts": {"100010000": 2, "000001000": 1}}`},
	{"", `{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurements": [[1,0,0,0,1,0,0,0,0], [0,0,0,0,0,1,0,0,0], ["1","0","0","0","1","0","0","0","0"]]}`},
	{Braket, `{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurements": null, "taskMetadata": {"shots": 3},
		"measurementProbabilities": {"100010000": 0.6666, "000001000": 0.3333}}`},
	{Cirq, columns("[[1], [1], [0]]", "[0, 0, 1]", "[0, 0, 0]")},
	{"", `{"cirq_type": "ResultDict", "records": ` + columns(cirqRecord("c0"), cirqRecord("20"), cirqRecord("00")) + `}`},
	{"", `{"records": ` + columns("[[[1]], [[1]], [[0]]]", "[[[0]], [[0]], [[1]]]", "[[[0]], [[0]], [[0]]]") + `}`},
	{"", columns("array([[1], [1], [0]], dtype=int8)", "array([0, 0, 1])", "[0, 0, 0]")},
	{"", `{"result": [[` + firstTwo + `], [` + firstTwo + `], [` + lastOnly + `]]}`},

	{Qiskit, rowsBitZeroLast},
	{IBM, rowsBitZeroLast},
	{Qiskit, `{"c": ` + rowsBitZeroLast + `}`},
	{IBM, `{"c": [` + firstTwo + `, ` + firstTwo + `, ` + lastOnly + `]}`},
	{Qiskit, encoded("|b1", "False", "3, 9", strings.Repeat("\x00\x00\x00\x00\x00\x00\x00\x01\x01", 2)+"\x01\x00\x00\x00\x00\x00\x00\x00\x00")},
	{"", "[[1 1 0 0 0 0 0 0 0]\n [1 1 0 0 0 0 0 0 0]\n [0 0 0 0 0 0 0 0 1]]"},
	{"", "[[One, One, Zero, Zero, Zero, Zero, Zero, Zero, Zero], " + firstTwo + ", " + lastOnly + "]"},
	{QDK, "['110000000', '110000000', '000000001']"},
	{Braket, `{"results": {"110000000": 2, "000000001": 1}}`},
	{Braket, `{"version": 1, "counts": {"000000011": 2, "100000000": 1}}`},
	{Qiskit, `{"measurement_counts": {"110000000": 2, "000000001": 1}}`},

	{"", `{"0b11": 2, "0b100000000": 1}`},
	{"", `{"3": 2, "256": 1}`},
	{"", `{3: 2, 256: 1}`},
	{"", `{"11": 2, "100000000": 1}`},
	{Cirq, `Counter({384: 2, 1: 1})`},
	{IonQ, `{"histogram": {"17": 1, "1041": 1, "32": 1}}`}, // qubits 0 and 4, once with a work qubit; qubit 5
	{"", `{np.str_('000000011'): np.int64(2), np.str_('100000000'): np.int64(1)}`},
	{"", `defaultdict(<class 'int'>, {'000000011': 2, '100000000': 1})`},
	{"", `{"result": "done", "qubits": 11, "bits": 9, "shots": [3], "counts": {"000000011": "2", "100000000": "1"}}`},
	{"", `{"time": NaN, "counts": {"000000011": 2, "100000000": 1}}`},

	{"", "EmpiricalDistribution(Counter({(1, 1, 0, 0, 0, 0, 0, 0, 0): 2, (np.uint8(0), 0, 0, 0, 0, 0, 0, 0, 1): 1}))"},
	{"", `{"(1, 1, 0, 0, 0, 0, 0, 0, 0)": 2, "(0, 0, 0, 0, 0, 0, 0, 0, 1)": 1}`},
	{"", pytketResult(`"shots": {"width": 9, "array": [[1, 128], [128, 0], [1, 128]]}`)},
	{"", pytketResult(`"counts": [{"outcome": {"width": 9, "array": [[1, 128]]}, "count": 2}, {"outcome": {"width": 9, "array": [[128, 0]]}, "count": 1}]`)},
	{Quantinuum, `{"status": "completed", "results": {"c": ["000000011", "100000000", "000000011"]}}`},

	{"", `{"` + firstTwo + `": 2, "` + lastOnly + `": 1}`},
	{"", `{"` + firstTwo + `": {"outcome": [], "count": 2}, "` + lastOnly + `": {"outcome": [], "count": 1}}`},
	{"", `{"DataFormat": "microsoft.quantum-results.v2", "Results": [{"Shots": [], "Histogram": [
		{"Display": "` + firstTwo + `", "Count": 2}, {"Display": "` + lastOnly + `", "Count": 1}]}]}`},
	{"", `{"shots": [{"registers": {"c": ` + firstTwo + `, "output_all": []}}, {"registers": {"c": ` + firstTwo + `}}, {"registers": {"c": ` + lastOnly + `}}]}`},
	{"", `{"status": "ready", "measurements": [` + strings.ReplaceAll(columns("[[1], [1], [0]]", "[[0], [0], [1]]", "[[0], [0], [0]]"), "c_", "c_9_0_") + `]}`},
	{"", `[{"measurement_keys": ["c_9_0_8", "c_9_0_0", "c_9_0_1", "c_9_0_2", "c_9_0_3", "c_9_0_4", "c_9_0_5", "c_9_0_6", "c_9_0_7"],
		"counts": {"011000000": 2, "100000000": 1}}]`},
}

func TestEveryShapeGivesTheSameCounts(t *testing.T) {
	want := weights{"\x03": 2, "\x00\x01": 1}
	for _, shape := range shapes {
		got, err := read(shape.text, routed(shape.from))
		if err != nil || !maps.Equal(got.Of, want) || got.Shots != 3 {
			t.Errorf("%s: got %#v, %v", shape.text, got, err)
		}
	}
}

// Each of these gives bits 0 and 1 a probability of 3/4, and bit 8 the rest.
var probabilities = []string{
	`{"000000011": 0.75, "100000000": 0.25}`,
	`{"quasi_dists": [{"3": 0.75, "256": 0.25}], "metadata": []}`,
	`{"probabilities": {"registers": {"output_all": {"000000011": 0.75, "100000000": 0.25}}}}`,
	`{"Histogram": ["` + firstTwo + `", 0.75, "` + lastOnly + `", 0.25]}`,
	`{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurementProbabilities": {"100010000": 0.75, "000001000": 0.25}}`,
	`{"measuredQubits": [0,1,2,3,4,5,6,7,9], "measurementProbabilities": {"100010000": 0.75, "000001000": 0.25}, "taskMetadata": {"shots": 1}}`,
}

func TestProbabilitiesHaveNoShotCount(t *testing.T) {
	for _, text := range probabilities {
		if got, err := read(text, routed("")); err != nil || !maps.Equal(got.Of, weights{"\x03": 0.75, "\x00\x01": 0.25}) || got.Shots != 0 {
			t.Errorf("%s: got %#v, %v", text, got, err)
		}
	}
	for text, shots := range map[string]int64{`{"000000011": 1.0}`: 0, `{"000000011": 1}`: 1} {
		if got, err := read(text, routed("")); err != nil || got.Shots != shots {
			t.Errorf("%s: got %#v, %v", text, got, err)
		}
	}
}

func TestKeysThatCouldBeDecimalOrBinary(t *testing.T) {
	const text = `{"100": 3}`
	_, err := read(text, routed(""))
	if doubt, _ := errors.AsType[Doubt](err); doubt.SettledBy != OptionKeys {
		t.Errorf("got %v", err)
	}
	for base, want := range map[Base]Outcome{Binary: "\x04", Decimal: "\x64"} {
		if got, err := read(text, Options{Encoding: nineBits, Keys: base}); err != nil || got.Of[want] != 3 {
			t.Errorf("%s: got %#v, %v", base, got, err)
		}
	}
}

func TestWideOutcomes(t *testing.T) {
	const width = 128 * (7 + 2)
	value := new(big.Int).SetBit(big.NewInt(2), width-1, 1)
	for _, key := range []string{`"%b"`, `"%#x"`, `"%#b"`, `"%d"`, `%d`} {
		got, err := read(fmt.Sprintf("{"+key+": 1}", value), Options{Encoding: ansatz.Encoding{Customers: 128, Vehicles: 4}})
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
	`{"000020011": 1}`:                    "not a string of bits",
	`{"000000011": 0.5}`:                  "not a whole number of shots",
	`{"000000011": -1}`:                   "quasi-probabilities",
	`{"000000011": "many"}`:               "not a number",
	`{"000000011": 1e300}`:                "2^53 shots or more",
	`{"data": {"a": {}, "b": {}}}`:        `no register named "c"`,
	`{"measuredQubits": [0,1,2,3,4,5,6,7,8], "measurements": [[0,0,0,0,0,0,0,0,0]]}`: `"8" is listed twice, or the circuit does not measure it`,
	columns("[1, 1, 0]", "[0, 0]", "[0, 0, 0]"):                                      "c_8 has 2 shots",
	bitArray(encoded("|u1", "False", "99999999999, 2", "\x00\x03")):                  "damaged",
	bitArray(encoded("|u1", "False", "2, 1", "\x00\x03")):                            "1 bytes a shot",
	encoded("<f8", "False", "1, 1", "12345678"):                                      "not shots",

	`{"1011": 3, "1100": 1}`:                 "wrong width: 4 bits",
	`{"1041": 3}`:                            "unless it is IonQ's",
	`{"99999": 3}`:                           "needs more than the circuit's 9 bits",
	`{"[0, 1]": 3}`:                          "wrong width: 2 bits",
	`{"000000011": 2, "total": 2}`:           `"total" is neither a string of bits nor a number`,
	`{"000000011": 30.5, "100000000": 69.5}`: "add up to 100, not 1",
	`[{"000000011": 3}, {"000000011": 0.5, "100000000": 0.5}]`: "mixes shots and probabilities",
	`[[1, 33], [0, 88]]`:                "expected counts",
	"{'000000011': 2,\n'000000011': 1}": `f:2: the key "000000011" is given twice`,
	"Counter({'000000011': 2":           "cut short",
	`{"000000011": 2`:                   "cut short",
	"{'000000011': 2} {'000000011': 2}": "follows the end",
	"[[0 1 1 ... 0 0 0]]":               "NumPy left shots out",
	strings.Repeat("(", 200):            "too deeply nested",
	strings.Replace(columns("[1]", "[0]", "[0]"), "c_8", "c_9", 1): `"c_9" is listed twice, or the circuit does not measure it`,
	pytketResult(`"state": {}`):                                    "pytket result has no shots",
	pytketResult(`"shots": {"width": 9, "array": [[1]]}`):          "pytket result is damaged",
	pytketResult(`"shots": {"width": 9, "array": [[1, null]]}`):    "pytket result is damaged",
	`{"Histogram": ["[0]"]}`:                                       "Azure Quantum result is damaged",
	`{"taskMetadata": {"shots": 0}, "resultTypes": []}`:            "Braket result has no measurements",
	`{"results": [{"data": {"evs": [0.5], "stds": [0.1]}}]}`:       "Estimator",
	`{"id": "a", "results_url": "/jobs/a/results"}`:                "IonQ job",
	"OPENQASM 3.0;":                                 "this is a circuit",
	"START\nOUTPUT\tRESULT\t1\nEND\t0":              "wrong width",
	"c_0=011\nc_1=100":                              "Cirq result as it is printed",
	"BitArray(<shape=(), num_shots=3, num_bits=9>)": "printed Qiskit result",
	"outcome,count\n000000011,2\n":                  "CSV",
	"000000011\n100000000\n":                        "plain text",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if _, err := read(text, routed("")); err == nil || !strings.Contains(err.Error(), want) {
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
	for _, text := range probabilities {
		f.Add(text)
	}
	noBits := Options{Encoding: ansatz.Encoding{Customers: 1, Vehicles: 1}}
	f.Fuzz(func(t *testing.T, text string) {
		for _, options := range []Options{routed(""), routed(IonQ), routed(Braket), {Encoding: nineBits, Keys: Decimal}, noBits} {
			counts, err := read(text, options)
			if err != nil && strings.ContainsFunc(err.Error(), func(r rune) bool { return !unicode.IsPrint(r) }) {
				t.Errorf("not a line of plain text: %q", err)
			}
			total := 0.0
			for outcome, weight := range counts.Of {
				if total += weight; !(weight > 0) || len(outcome) > 2 || outcome.Bit(options.Encoding.DataBits()) {
					t.Errorf("got %v of %q", weight, outcome)
				}
			}
			if counts.Shots > 0 && total != float64(counts.Shots) || err == nil && total == 0 {
				t.Errorf("%d shots add up to %v", counts.Shots, total)
			}
		}
	})
}

// FuzzPython holds the parser of Python's values against encoding/json, on the texts that both take.
func FuzzPython(f *testing.F) {
	for _, shape := range shapes {
		f.Add(shape.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parsePython("f", text)
		var want any
		plain := utf8.ValidString(text) && !strings.Contains(text, `\`) // results have no escapes
		if err == nil && plain && json.Unmarshal([]byte(text), &want) == nil && !reflect.DeepEqual(got, want) {
			t.Errorf("got %#v, want %#v", got, want)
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
