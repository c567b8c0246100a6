package synth

import "testing"

// The search can meet dead ends, so every case that it may be given is tried here.
func TestQuestionsSpanTheSetsAtEverySize(t *testing.T) {
	for n := 2; n <= maxRosterCustomers; n++ {
		for _, evenOnly := range []bool{false, true} {
			span := map[customerSet]bool{0: true, everyone(n): true}
			for _, q := range planQuestions(n, evenOnly) {
				for set := range everyone(n) + 1 {
					span[set^q.set] = span[set^q.set] || span[set]
				}
			}
			for set := range everyone(n) + 1 {
				if !span[set] && (!evenOnly || !set.odd()) {
					t.Fatalf("n = %d, even only %v: no questions add up to %b", n, evenOnly, set)
				}
			}
		}
	}
}
