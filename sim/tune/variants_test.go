package tune

import (
	"reflect"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

func variant(n int, algorithm ansatz.Algorithm, routes ansatz.Reading) ansatz.Problem {
	p := problemOf(fixture.Mixed(n, 2, 1))
	p.Algorithm, p.Routes = algorithm, routes
	return p
}

func written(t *testing.T, p ansatz.Problem) (*Angles, string) {
	t.Helper()
	var text strings.Builder
	angles := &mustTune(t, p, Options{Walk: ansatz.DefaultWalk()}).Angles
	if err := angles.Write(&text); err != nil {
		t.Fatal(err)
	}
	return angles, text.String()
}

func TestAnglesServeOnlyTheirOwnVariant(t *testing.T) {
	problems := []ansatz.Problem{variant(3, ansatz.PS, ansatz.Joined), variant(3, ansatz.PS, ansatz.Runs), variant(3, ansatz.Indexed, ansatz.Joined)}
	for i, p := range problems {
		angles, text := written(t, p)
		if plain := i == 0; strings.Contains(text, `"version": 1`) != plain || strings.Contains(text, "algorithm") == plain || strings.Contains(text, "routes") == plain {
			t.Errorf("the file is %s", text)
		}
		read, err := ReadAngles(strings.NewReader(text), "a.json")
		if err != nil || !reflect.DeepEqual(read, angles) {
			t.Fatalf("%s reads back as %+v, %v", text, read, err)
		}
		for j, other := range problems {
			if err := read.Match(other); (err == nil) != (i == j) {
				t.Errorf("angles %d on problem %d: %v", i, j, err)
			}
		}
	}
}

func TestVersion2MustSayWhatItIsFor(t *testing.T) {
	_, text := written(t, variant(3, ansatz.PS, ansatz.Runs))
	for _, test := range []struct{ from, to, want string }{
		{`"algorithm": "ps",`, ``, `needs both`},
		{`"runs"`, `null`, `needs both`},
		{`"runs"`, `"trips"`, `use joined or runs`},
		{`"version": 2`, `"version": 1`, `need version 2`},
		{`"ps"`, `"indexed"`, `no "walk"`},
	} {
		_, err := ReadAngles(strings.NewReader(strings.Replace(text, test.from, test.to, 1)), "a.json")
		if err == nil || !strings.Contains(err.Error(), test.want) || !strings.HasPrefix(err.Error(), "a.json") {
			t.Errorf("%v: %v", test, err)
		}
	}
}

func TestVariantsCarryTheirAnglesOver(t *testing.T) {
	for _, p := range []ansatz.Problem{variant(6, ansatz.PS, ansatz.Runs), variant(6, ansatz.Indexed, ansatz.Joined)} {
		options := Options{Layers: 2, Walk: ansatz.DefaultWalk(), Seed: 1}
		direct := mustTune(t, p, options)
		options.SubCustomers = 4
		summary := simulate(t, p, mustTune(t, p, options).Layers, options.Walk)
		if kept := (summary.Uniform.Expectation - summary.Expectation) / direct.Sigma / direct.Gain; !(kept >= 0.9) {
			t.Errorf("%v, %v: kept %v of the gain", p.Algorithm, p.Routes, kept)
		}
	}
	// 9!·10 canonical solutions are simulated, where 9!·2⁹ states are not.
	if c := planCarryOver(variant(9, ansatz.Indexed, ansatz.Joined), Options{}); c != nil {
		t.Errorf("got %+v", c)
	}
}
