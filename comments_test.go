package qwoac_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/verify"
)

var (
	mark   = regexp.MustCompile(`^// (stage|call|layout|physical)`)
	number = regexp.MustCompile(`\d+`)
)

// falsified returns a file with the same gates, and its marks changed in one of several ways.
func falsified(text string, rng *rand.Rand) string {
	lines := strings.Split(text, "\n")
	var marks []int
	for i, line := range lines {
		if mark.MatchString(line) {
			marks = append(marks, i)
		}
	}
	pick := rng.IntN(len(marks))
	at, other := marks[pick], marks[rng.IntN(len(marks))]
	line, nearby := lines[at], min(max(marks[0], at+rng.IntN(13)-6), len(lines)-1)
	switch rng.IntN(7) {
	case 0:
		lines[at] = ""
	case 1:
		lines[at], lines[nearby] = "", lines[nearby]+"\n"+line
	case 2:
		lines[nearby] += "\n" + line
	case 3:
		lines[at], lines[other] = lines[other], line
	case 4:
		lines[at] = number.ReplaceAllStringFunc(line, func(string) string { return strconv.Itoa(rng.IntN(9)) })
	case 5: // every later mark comes a line late
		for _, i := range slices.Backward(marks[pick:]) {
			lines[i], lines[i+1] = lines[i+1], lines[i]
		}
	default: // every later layout tells the same lie
		a, b := 2+rng.IntN(9), 2+rng.IntN(9)
		for _, i := range marks[pick:] {
			if words := strings.Fields(lines[i]); words[1] == "layout:" {
				words[a], words[b] = words[b], words[a]
				lines[i] = strings.Join(words, " ")
			}
		}
	}
	return strings.Join(lines, "\n")
}

func TestFalseCommentsNeverFailARightCircuit(t *testing.T) {
	t.Parallel()
	for i, s := range subjects(t) {
		t.Run(s.String(), func(t *testing.T) {
			t.Parallel()
			spec, rng := s.spec(), rand.New(rand.NewPCG(uint64(i), 2))
			if s.n == 3 {
				spec.Layers = append(spec.Layers, ansatz.Layer{Gamma: float64(i%2) / 100, Time: float64(i / 2 % 2)})
			}
			text := emit(t, spec, s.options)
			rebuilt := s.options.Device != nil // which takes the device
			for range 4 * *mutants {
				text := falsified(text, rng)
				report := judgeAlone(t, text, spec, verify.Blocks)
				if report.Verdict == verify.Unchecked && !rebuilt {
					if report, rebuilt = judge(t, text, spec, verify.Blocks), true; !report.OK {
						t.Errorf("compiling it again does not help:\n%v", report)
					}
				}
				if report.Verdict == verify.Failed {
					t.Error(report)
				}
			}
		})
	}
}
