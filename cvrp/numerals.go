package cvrp

import (
	"cmp"
	"iter"
	"math"
	"regexp"
	"strings"

	"qwoac/internal/textfile"
)

// A spreadsheet writes numbers as its country does, so 1.200 and 1,200 can each be read two ways.

const groupMarks = ".,'’ \u00a0\u2009\u202f"

var inThousands = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([` + groupMarks + `]\d{3})+$`)

// plainNumeral rewrites a number with a decimal point and no thousands separators. It fails if the
// number cannot have been written with the given decimal mark.
func plainNumeral(text, mark string) (string, bool) {
	whole, fraction, marked := strings.Cut(text, mark)
	if strings.ContainsAny(whole, groupMarks) && inThousands.MatchString(whole) {
		whole = strings.Map(func(r rune) rune {
			if strings.ContainsRune(groupMarks, r) {
				return -1
			}
			return r
		}, whole)
	}
	switch {
	case strings.ContainsAny(whole, ".,"), strings.ContainsAny(fraction, ".,"):
		return text, false
	case marked:
		return whole + "." + fraction, true
	}
	return whole, true
}

// quantity is the cells of a table that hold one kind of number.
type quantity struct {
	cells iter.Seq2[int, *string] // with their lines
	most  float64                 // what no such number can plausibly exceed; 0 if nothing is known
	loads bool                    // they are demands
}

// inColumns returns the cells of some columns.
func inColumns(rows []row, columns ...int) iter.Seq2[int, *string] {
	return func(yield func(int, *string) bool) {
		for _, r := range rows {
			for _, i := range columns {
				if i >= 0 && i < len(r.cells) && !yield(r.number, &r.cells[i]) {
					return
				}
			}
		}
	}
}

// demandsIn returns a column of demands. One that is a little over the capacity may still be meant.
func (d *draft) demandsIn(rows []row, column int) quantity {
	capacity := d.model.capacity
	for _, v := range d.fleet {
		capacity = max(capacity, v.capacity)
	}
	return quantity{cells: inColumns(rows, column), most: 10 * cmp.Or(d.options.Capacity, capacity), loads: true}
}

// evidence is what the numbers of one quantity say about the decimal mark.
type evidence struct {
	shown    string // the mark of the first number that can be read only one way
	inferred string // the mark of a number that would be too large as thousands
	open     line   // failing both, the first number that can be read two ways
	mixed    bool   // there are numbers without a mark too
	suspect  bool   // thousands are at least as likely as decimals
}

func markIn(numeral string) string {
	i := strings.LastIndexAny(numeral, ".,")
	return numeral[i : i+1]
}

func asThousands(numeral string) string { return strings.Replace(numeral, markIn(numeral), "", 1) }

func (q quantity) weigh() evidence {
	var e evidence
	var padded, hundreds bool
	for number, cell := range q.cells {
		if !strings.ContainsAny(*cell, ".,") {
			x, _ := parseNumber(*cell)
			e.mixed, hundreds = e.mixed || x != 0, hundreds || math.Abs(x) >= 100
			continue
		}
		_, point := plainNumeral(*cell, ".")
		_, comma := plainNumeral(*cell, ",")
		switch {
		case point && comma:
			if x, _ := parseNumber(asThousands(*cell)); q.most > 0 && math.Abs(x) > q.most {
				e.inferred = markIn(*cell)
			}
			e.open, padded = cmp.Or(e.open, line{number, *cell}), padded || strings.HasSuffix(*cell, "0")
		case point:
			return evidence{shown: "."}
		case comma:
			return evidence{shown: ","}
		}
	}
	// No format for decimals writes both 900 and 1.200.
	e.suspect = e.inferred == "" && (q.loads || padded && hundreds)
	return e
}

// decimalMark finds the decimal mark of a table, and says so wherever a doubt remains.
func (d *draft) decimalMark(separator rune, quantities []quantity) (string, error) {
	var all []evidence
	var shown, inferred string
	for _, q := range quantities {
		e := q.weigh()
		all, shown, inferred = append(all, e), cmp.Or(shown, e.shown), cmp.Or(inferred, e.inferred)
	}
	usual := "."
	if separator == ';' {
		usual = ","
	}
	known := cmp.Or(shown, inferred)
	mark := cmp.Or(known, usual)
	for _, e := range all {
		if e.open.text == "" {
			continue
		}
		numeral, thousands := textfile.Quote(e.open.text), markIn(e.open.text) != mark
		if known == "" && (thousands || e.suspect) {
			decimals, _ := parseNumber(strings.Replace(e.open.text, ",", ".", 1))
			return "", d.errorf(e.open.number, "%s is ambiguous: it can be read two ways, as %s or as %s; say which mark is the decimal one with Options.Decimal point or comma",
				numeral, decimal(decimals), asThousands(e.open.text))
		}
		// Between commas, three decimal places throughout are only a program's way to print.
		if thousands || e.suspect || known == "" && (e.mixed || separator != ',') {
			plain, _ := plainNumeral(e.open.text, mark)
			x, _ := parseNumber(plain)
			d.warnf("%s on line %d can be read two ways, and is taken as %s; Options.Decimal point or comma settles it", numeral, e.open.number, decimal(x))
		}
	}
	return mark, nil
}

// normaliseNumerals rewrites the numbers of a table with a decimal point and no thousands separators.
func (d *draft) normaliseNumerals(separator rune, quantities ...quantity) (err error) {
	mark := map[DecimalMark]string{DecimalPoint: ".", DecimalComma: ","}[d.options.Decimal]
	if mark == "" {
		if mark, err = d.decimalMark(separator, quantities); err != nil {
			return err
		}
	}
	for _, q := range quantities {
		for number, cell := range q.cells {
			plain, ok := plainNumeral(*cell, mark)
			if !ok {
				return d.errorf(number, "%s is not a number where the decimal mark is %q: use one mark throughout", textfile.Quote(*cell), mark)
			}
			*cell = plain
		}
	}
	return nil
}
