package exact

import (
	"runtime"
	"slices"
	"strconv"
	"testing"

	"qwoac/internal/fixture"
	"qwoac/internal/memory"
)

func TestTheManualGivesTheSizesThatAreAskedFor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	number := func(cell string) int {
		n, err := strconv.Atoi(cell)
		check(t, err)
		return n
	}
	wantRow := func(row []string, bytes ...float64) {
		if want := []string{memory.Format(bytes[0]), memory.Format(bytes[1])}; !slices.Equal(row[2:], want) {
			t.Errorf("the row %q should end in %q", row, want)
		}
	}
	for _, row := range fixture.ReadPage(t, "docs/simulators.md").Table("| n | K |") {
		n, vehicles := number(row[0]), number(row[1])
		wantRow(row, Bytes(problem(fixture.Mixed(n, vehicles, 1)), Options{}), Bytes(problem(fixture.Plain(n, vehicles, 1)), Options{}))
	}
	for _, row := range fixture.ReadPage(t, "docs/cluster.md").Table("| n | Ranks | Projected") {
		p, ranks := problem(fixture.Mixed(number(row[0]), 3, 1)), number(row[1])
		wantRow(row, Options{}.bytes(p, ranks), 2*16*p.States()*float64(ranks-1)/float64(ranks*ranks))
	}
}
