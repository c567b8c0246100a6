package header_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/header"
	"qwoac/internal/fixture"
)

func spec(algorithm ansatz.Algorithm, routes ansatz.Reading) ansatz.Spec {
	s := ansatz.Spec{
		Problem: ansatz.Problem{Instance: fixture.Mixed(3, 2, 1), Penalty: 7, Algorithm: algorithm, Routes: routes},
		Layers:  []ansatz.Layer{{Gamma: -0.1, Time: 1.2}},
	}
	if algorithm == ansatz.PS {
		s.Walk = ansatz.DefaultWalk()
	}
	return s
}

func TestAHeaderReadsBackAsItsSpec(t *testing.T) {
	for _, test := range []struct {
		spec ansatz.Spec
		keys string
	}{
		{spec(ansatz.PS, ansatz.Joined), "instance algorithm routes penalty walk angles"},
		{spec(ansatz.PS, ansatz.Runs), "instance algorithm routes penalty walk angles"},
		{spec(ansatz.Indexed, ansatz.Joined), "instance algorithm routes penalty angles"},
	} {
		lines := header.New(test.spec, nil).Lines()
		var keys []string
		for _, line := range lines {
			keys = append(keys, strings.Split(line, ":")[0])
		}
		if lines[0] != "qwoac-format: 2" || strings.Join(keys[2:slices.Index(keys, "build")], " ") != test.keys {
			t.Errorf("got %q", lines)
		}
		h, err := header.Parse(lines, "a.qasm")
		if err != nil || h.Edited || !reflect.DeepEqual(h.Spec(test.spec.Problem.Instance), test.spec) {
			t.Errorf("%q reads back as %+v, %v", lines, h, err)
		}
	}
}

func TestNoEditOfAVariantGoesUnnoticed(t *testing.T) {
	text := strings.Join(header.New(spec(ansatz.PS, ansatz.Runs), nil).Lines(), "\n")
	for _, test := range []struct{ from, to, want string }{
		{`algorithm: "ps"`, ``, `no "algorithm" line`},
		{`routes: "runs"`, ``, `no "routes" line`},
		{`"ps"`, `null`, `"algorithm" line is damaged`},
		{`"ps"`, `1`, `"algorithm" line is damaged`},
		{`"runs"`, `"trips"`, `use joined or runs`},
		{`format: 2`, `format: 1`, `format 1, which has no "algorithm"`},
		{`format: 2`, `format: 3`, `upgrade`},
		{`"ps"`, `"indexed"`, ""},
		{`"runs"`, `"joined"`, ""},
	} {
		h, err := header.Parse(strings.Split(strings.Replace(text, test.from, test.to, 1), "\n"), "a.qasm")
		if test.want == "" && (err != nil || !h.Edited) || test.want != "" && (err == nil || !strings.Contains(err.Error(), test.want)) {
			t.Errorf("%v: edited %v, %v", test, h.Edited, err)
		}
	}
}
