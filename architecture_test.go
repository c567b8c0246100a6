package qwoac_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// mayImport lists, for each package and those below it, the other public packages it may use.
// Anything may use what lies below itself, and the helpers under internal/.
var mayImport = map[string][]string{
	"cvrp":        {},
	"ansatz":      {"cvrp"},
	"circuit":     {},
	"qasm":        {"circuit"},
	"synth":       {"circuit", "ansatz", "cvrp"},
	"sim/dense":   {"circuit"},
	"sim/sparse":  {"circuit"},
	"sim/noisy":   {"sim/dense", "sim/sparse", "circuit"},
	"sim/exact":   {"ansatz", "cvrp"},
	"sim/tune":    {"sim/exact", "ansatz", "cvrp"},
	"sim/compare": {"sim/exact", "sim/tune", "ansatz", "cvrp"},
	"header":      {"ansatz", "cvrp"},
	"shots":       {"ansatz", "cvrp"},
	"internal":    {"circuit", "cvrp"}, // which only the helpers of tests use
	"verify":      {"sim", "circuit", "ansatz", "cvrp"},
}

func within(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

// list returns, by package, the packages of this module that a template of go list names.
func list(t *testing.T, template string, args ...string) map[string][]string {
	t.Helper()
	args = append([]string{"list", "-f", "{{.ImportPath}}|" + template}, args...)
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		name, imports, _ := strings.Cut(strings.TrimPrefix(line, "qwoac/"), "|")
		packages[name] = nil
		for path := range strings.FieldsSeq(imports) {
			if within(path, "qwoac") {
				packages[name] = append(packages[name], strings.TrimPrefix(path, "qwoac/"))
			}
		}
	}
	return packages
}

func TestImportRules(t *testing.T) {
	t.Parallel()
	packages := list(t, `{{join .Deps " "}}`, "./...")
	for root, allowed := range mayImport {
		if _, ok := packages[root]; !ok && root != "internal" {
			t.Errorf("there is no package %s", root)
		}
		allowed = append(allowed, root, "internal")
		for name, dependencies := range packages {
			for _, path := range dependencies {
				if within(name, root) && !slices.ContainsFunc(allowed, func(a string) bool { return within(path, a) }) {
					t.Errorf("%s depends on %s", name, path)
				}
			}
		}
	}
}

func TestNotEvenTheTestsOfVerifyUseSynth(t *testing.T) {
	t.Parallel()
	for name, dependencies := range list(t, `{{join .Deps " "}}`, "-test", "./verify/...") {
		if slices.Contains(dependencies, "synth") {
			t.Errorf("%s depends on synth", name)
		}
	}
}
