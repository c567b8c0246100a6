package tune

import (
	"reflect"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/internal/fixture"
)

// versionOne must be read for ever.
const versionOne = `{
  "format": "qwoac-angles", "version": 1,
  "instance": "town", "digest": "00ff", "penalty": 20, "sigma": 4,
  "walk": {"method": "trotter", "steps": 1, "order": 2},
  "carried_over": {"instances": 8, "customers": 6, "vehicles": 3, "seed": 1},
  "schedule": {"gamma": -2, "time": 3, "beta": 0.5},
  "layers": [{"gamma": -0.25, "time": 3}, {"gamma": -0.5, "time": 1.5}]
}`

func TestReadAngles(t *testing.T) {
	want := &Angles{
		Instance: "town", Digest: "00ff", Penalty: 20, Sigma: 4,
		Walk:        &ansatz.Walk{Method: ansatz.Trotter, Steps: 1, Order: 2},
		CarriedOver: &CarryOver{Instances: 8, Customers: 6, Vehicles: 3, Seed: 1},
		Schedule:    &ansatz.Schedule{Gamma: -2, Time: 3, Beta: 0.5},
		Layers:      []ansatz.Layer{{Gamma: -0.25, Time: 3}, {Gamma: -0.5, Time: 1.5}},
	}
	for _, text := range []string{versionOne, "\ufeff" + strings.ReplaceAll(versionOne, "\n", "\r\n")} {
		if got, err := ReadAngles(strings.NewReader(text), "a.json"); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}

func TestReadAnglesRefusals(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{versionOne, `{"counts": {}}`, "not an angles file"},
		{versionOne, "", "qwoac tune -o"},
		{`"version": 1`, `"version": 3, "more": 1`, "not version 3"},
		{`"sigma": 4,`, `"sigma": 4,,`, "a.json:3:"},
		{`"time": 1.5`, `"time": "1.5"`, "a.json:7:"},
		{`"time": 1.5`, `"tme": 1.5`, "tme"},
		{`, "time": 1.5`, "", "layer 2 needs both"},
		{`"time": 1.5`, `"time": 1.6`, "layer 2 does not follow"},
		{`"penalty": 20,`, "", `"penalty" is missing`},
		{`"penalty": 20`, `"penalty": -1`, "negative"},
		{`"00ff"`, `""`, `"digest" is missing`},
		{`"order": 2`, `"order": 3`, "order must be"},
		{`{"gamma": -0.25, "time": 3}, {"gamma": -0.5, "time": 1.5}`, "", "layers, not 0"},
	} {
		_, err := ReadAngles(strings.NewReader(strings.Replace(versionOne, c.old, c.new, 1)), "a.json")
		if err == nil || !strings.HasPrefix(err.Error(), "a.json") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestMatch(t *testing.T) {
	problem := ansatz.Problem{Instance: fixture.Mixed(3, 2, 1), Penalty: 20}
	angles := mustTune(t, problem, Options{})
	if err := angles.Match(problem); err != nil {
		t.Error(err)
	}
	for want, other := range map[string]ansatz.Problem{
		"another instance":   {Instance: fixture.Mixed(3, 2, 2), Penalty: 20},
		"penalty 20, not 21": {Instance: problem.Instance, Penalty: 21},
	} {
		if err := angles.Match(other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Whatever is read must be written and read again unchanged.
func FuzzReadAngles(f *testing.F) {
	f.Add(versionOne)
	f.Add(`{"format":"qwoac-angles","version":1,"digest":"0","penalty":0,"layers":[{"gamma":-0.1234567890123456,"time":1e-300}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		first, err := ReadAngles(strings.NewReader(text), "a.json")
		if err != nil {
			return
		}
		var written strings.Builder
		if err := first.Write(&written); err != nil {
			t.Fatal(err)
		}
		if second, err := ReadAngles(strings.NewReader(written.String()), "b.json"); err != nil || !reflect.DeepEqual(first, second) {
			t.Errorf("%+v came back as %+v, %v", first, second, err)
		}
	})
}
