package noisy

import (
	"strings"
	"testing"
)

func TestReadRates(t *testing.T) {
	got, err := ReadRates(strings.NewReader("\ufeff{\"version\": 1,\r\n \"two_qubit\": 1e-3, \"memory\": 0.25}"), "noise")
	if want := (Rates{TwoQubit: 0.001, Memory: 0.25}); got != want || err != nil {
		t.Errorf("got %+v and %v", got, err)
	}
	for text, want := range map[string]string{
		`{"two_qubit": 0.1}`:                             "has no version",
		`{"version": 2, "leakage": 0.1}`:                 `has version "2"`,
		`{"version": 1, "two_qubit": null}`:              "is null",
		`{"version": 1, "two_qbit": 0.1}`:                `unknown key "two_qbit"`,
		`{"version": 1, "two_qubit": 0.999}`:             "not a fidelity",
		`{"version": 1, "readout": -0.1}`:                "readout must be",
		`{"version": 1, "readout": "1%"}`:                "a number belongs",
		`{"version": 1, "memory": 0.1, "memory": 0.2}`:   "given twice",
		`{"version": 1, "two_qubit": 0.1, "one_qubit": `: "ends early",
	} {
		if _, err := ReadRates(strings.NewReader(text), "noise"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadRates(f *testing.F) {
	f.Add(`{"version": 1, "two_qubit": 1e-3, "one_qubit": 3e-5, "readout": 1e-3, "memory": 1e-4}`)
	f.Fuzz(func(t *testing.T, text string) {
		rates, err := ReadRates(strings.NewReader(text), "noise")
		if err == nil && !(min(rates.TwoQubit, rates.OneQubit, rates.Readout, rates.Memory) >= 0 && strikeChance(rates.TwoQubit, 2) <= 1) {
			t.Errorf("took %+v", rates)
		}
	})
}
