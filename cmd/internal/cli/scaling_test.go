package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"qwoac"
	"qwoac/cmd/internal/scaling"
)

func TestScalingShowsTheDepthOfTheWholeCircuit(t *testing.T) {
	var depths []float64
	for _, n := range []string{"3", "4"} {
		var report qwoac.Cost
		instance := succeed(t, "generate", "--customers", n, "--vehicles", "3")
		if err := json.Unmarshal([]byte(run(t, instance, "report", "-", "--json").stdout), &report); err != nil {
			t.Fatal(err)
		}
		depths = append(depths, float64(report.TwoQubitDepth))
	}
	exponent := math.Log(depths[1]/depths[0]) / math.Log(4.0/3)

	var result struct{ Series []scaling.Series }
	if err := json.Unmarshal([]byte(succeed(t, "scaling", "--to", "4", "--json")), &result); err != nil {
		t.Fatal(err)
	}
	if got := result.Series[0]; float64(got.Points[1].Circuit.TwoQubitDepth) != depths[1] || !(math.Abs(got.DepthExponent-exponent) <= 1e-9) {
		t.Errorf("got %+v, want depths %v and exponent %v", got, depths, exponent)
	}
	text := succeed(t, "scaling", "--to", "4", "--algorithm", "ps")
	for _, want := range []string{fmt.Sprintf(" %v\n", depths[1]), fmt.Sprintf("depth as n^%.2f", exponent)} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}
