package shots

import (
	"fmt"
	"strings"
	"testing"
)

// The outcome with customers 1, 2, 3 on the first vehicle has bits 2 and 5 set. It is invalid from
// the other end. Ones alone are invalid from both.
const (
	inOrder           = Outcome("\x24")
	leftmost          = "001001000"
	rightmost         = "000100100"
	lowestQubitFirst  = "010000001" // bits 2 and 5 of routed are qubits 1 and 9
	invalidBothOrders = "111111111"
)

func TestBitOrder(t *testing.T) {
	counts := func(outcome string, shots, noise int) string {
		return fmt.Sprintf(`{%q: %d, %q: %d}`, outcome, shots, invalidBothOrders, noise)
	}
	forTarget := func(target string) Options { return Options{Encoding: nineBits, Target: target} }
	routedOnBraket := routed("")
	routedOnBraket.Target = "braket-iqm"
	for name, c := range map[string]struct {
		text      string
		options   Options
		valid     float64
		doubt     string
		settledBy Option
	}{
		"the usual order, all valid":    {counts(rightmost, 2, 0), forTarget("cx"), 2, "", ""},
		"the usual order, with noise":   {counts(rightmost, 50, 500), forTarget("cx"), 50, "", ""},
		"too few shots to tell":         {counts(rightmost, 2, 5), forTarget("cx"), 2, "is a guess", OptionFrom},
		"the target tells":              {counts(leftmost, 2, 5), forTarget("braket"), 2, "", ""},
		"the shots tell":                {counts(leftmost, 50, 500), forTarget("qasm2"), 50, "read with bit 0 leftmost", OptionFrom},
		"the shots overrule the target": {counts(rightmost, 50, 500), forTarget("braket"), 50, "read with bit 0 rightmost", OptionFrom},
		"probabilities tell":            {`{"` + leftmost + `": 0.5, "` + invalidBothOrders + `": 0.5}`, forTarget("cx"), 0.5, "read with bit 0 leftmost", OptionFrom},
		"biased noise does not":         {fmt.Sprintf(`{%q: 100000, %q: 110000}`, rightmost, leftmost), forTarget("ibm"), 100000, "", ""},
		"the producer is obeyed":        {counts(leftmost, 50, 0), routed(Qiskit), 0, "100% with their bits in the other order", OptionFrom},
		"so is the file":                {`{"0x48": 50}`, routed(""), 0, "the order that the file states", ""},
		"routed on Braket, by bit":      {counts(leftmost, 50, 5), routedOnBraket, 50, "", ""},
		"routed on Braket, by qubit":    {counts(lowestQubitFirst, 50, 5), routedOnBraket, 50, "taken to go by qubit", ""},
		"routed on Braket, unclear":     {counts(leftmost, 2, 5), routedOnBraket, 2, "could go by qubit", ""},
		"several sets":                  {`[{"0x24": 1}, {"0x24": 2}]`, routed(""), 3, "2 circuits or parameter sets", ""},
	} {
		got, err := read(c.text, c.options)
		if err != nil || got.Of[inOrder] != c.valid || len(got.Doubts) != min(len(c.doubt), 1) ||
			c.doubt != "" && (!strings.Contains(got.Doubts[0].Text, c.doubt) || got.Doubts[0].SettledBy != c.settledBy) {
			t.Errorf("%s: got %#v, %v", name, got, err)
		}
	}
}
