// Command study makes the measurements in docs/tuning.md and docs/results.md, and rewrites their
// tables. It prints those and fuller ones. Run it from the repository's root, through `make defaults`
// or `make results`. The studies "tables" and "gates" tune nothing and work from the stored data, so
// after a change to the gates `go run ./cmd/internal/study gates` is enough.
//
// Finished jobs are kept in .cache/study, so a study that was stopped goes on where it was.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/atomicfile"
)

var studies = map[string]func(context.Context){
	"penalty":   choosePenalty,
	"margin":    chooseMargin,
	"schedules": chooseSchedules,
	"sizes":     checkSizes,
	"carry":     checkCarryOver,
	"variants":  checkVariants,
	"claim":     testClaim,
	"tables":    func(context.Context) { all := load(resultsData); all.publishTables(); all.draw() },
	"circuits":  tuneCircuits,
	"gates":     countGates,
	"results":   func(ctx context.Context) { testClaim(ctx); tuneCircuits(ctx); countGates(ctx) },
}

func main() {
	log.SetFlags(log.Ltime)
	for _, name := range os.Args[1:] {
		study, ok := studies[name]
		if !ok {
			log.Fatalf("unknown study %q: use penalty, margin, schedules, sizes, carry, variants, claim, tables, circuits, gates or results", name)
		}
		study(context.Background())
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// size is n and K.
type size = ansatz.Encoding

func sizes(vehicles int, customers ...int) []size {
	var all []size
	for _, n := range customers {
		all = append(all, size{Customers: n, Vehicles: vehicles})
	}
	return all
}

// generate returns a random instance with the default penalty.
func generate(recipe cvrp.Recipe) ansatz.Problem {
	in := must(cvrp.Generate(recipe))
	return ansatz.Problem{Instance: in, Penalty: ansatz.DefaultPenalty(in)}
}

// Defaults are chosen on one range of seeds and checked on another. The claim is tested on seeds from 1.
const (
	trainingSeeds = 1000
	checkingSeeds = 2000
)

// assorted returns count instances of each size, going through equal and unequal fleets and
// symmetric and asymmetric distances.
func assorted(firstSeed uint64, count int, all ...size) []ansatz.Problem {
	var problems []ansatz.Problem
	for _, e := range all {
		for i := range count {
			problems = append(problems, generate(cvrp.Recipe{
				Customers: e.Customers, Vehicles: e.Vehicles, Seed: firstSeed + uint64(len(problems)),
				Unequal: i%2 == 1, Asymmetric: i%4 >= 2,
			}))
		}
	}
	return problems
}

// cached returns what the job of this name returned before, or runs it.
func cached[T any](name string, job func() T) (result T) {
	path := filepath.Join(".cache", "study", name+".json")
	if data, err := os.ReadFile(path); err == nil {
		check(json.Unmarshal(data, &result))
		return result
	}
	log.Print(name)
	result = job()
	write(path, string(must(json.Marshal(result))))
	return result
}

func write(path, text string) {
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	check(atomicfile.Write(path, func(file *os.File) error {
		_, err := file.WriteString(text)
		return err
	}))
}

// table is a Markdown table, row by row with cells apart by " | ".
type table []string

func (t *table) addf(format string, args ...any) { *t = append(*t, fmt.Sprintf(format, args...)) }

func (t table) String() string {
	rule := strings.Repeat("|---", strings.Count(t[0], "|")+1)
	return "| " + t[0] + " |\n" + rule + "|\n| " + strings.Join(t[1:], " |\n| ") + " |\n"
}

// print is for a table that has more detail than the manual needs.
func (t table) print(title string) { fmt.Printf("%s\n%s\n", title, t) }

// publish prints the table and puts it between the page's two comments that name it.
func (t table) publish(page, name string) {
	t.print(name)
	path := filepath.Join("docs", page)
	opening, closing := "<!-- table: "+name+" -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(string(must(os.ReadFile(path))), opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		log.Fatalf("%s has no place for the table %q", path, name)
	}
	write(path, before+opening+t.String()+closing+after)
}

func mean[T any](items []T, value func(T) float64) float64 {
	var sum float64
	for _, item := range items {
		sum += value(item)
	}
	return sum / float64(len(items))
}

func geometricMean[T any](items []T, value func(T) float64) float64 {
	return math.Exp(mean(items, func(item T) float64 { return math.Log(value(item)) }))
}
