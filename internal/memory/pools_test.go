package memory

import "testing"

func TestAPoolIsSharedByTheProcessesOfItsMachine(t *testing.T) {
	onA, onB := Pool{"a", "", 90}, Pool{"b", "", 40}
	for want, processes := range map[Share][][]Pool{
		{"a", 3, 30}: {{onA}, {onA}, {onA}, {onB}},
		{"b", 2, 20}: {{onA}, {onB}, {onB}},
		{"a", 2, 5}:  {{onA, {"a", "job", 10}}, {onA, {"a", "job", 10}}, {onB, {"b", "job", 10}}},
		{"b", 1, 0}:  {{onA}, {onB, {"b", "process 7", -3}}},
	} {
		if got := LeastShare(processes); got != want {
			t.Errorf("%v: got %v, want %v", processes, got, want)
		}
	}
}
