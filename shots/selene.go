package shots

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"qwoac/internal/textfile"
)

// isSeleneShot reports whether a value is a list of pairs of a label and a value, or has labels for keys.
func isSeleneShot(value any) bool {
	if o, ok := value.(object); ok {
		return o[register+"[0]"] != nil
	}
	pair, _ := head(value).([]any)
	label, isText := head(pair).(string)
	return len(pair) == 2 && isText && (!looksLikeOutcome(label) || strings.Contains(label, "_")) // QDK's labels are like 1_a0r
}

// readSeleneShots reads the shots of Quantinuum's emulator, as it yields them or once they are collated.
func (c *collector) readSeleneShots(shots []any) error {
	c.beginShots(1)
	r := recorder{collector: c}
	for i, shot := range shots {
		records, err := c.seleneRecords(shot)
		if err == nil {
			err = r.addShot(records, 1)
		}
		if err != nil {
			return fmt.Errorf("shot %d: %w", i+1, err)
		}
	}
	return nil
}

func (c *collector) seleneRecords(shot any) (records []record, err error) {
	pairs, _ := shot.([]any)
	if o, ok := shot.(object); ok {
		for _, label := range slices.Sorted(maps.Keys(o)) {
			pairs = append(pairs, []any{label, o[label]})
		}
	}
	for j, item := range pairs {
		pair, _ := item.([]any)
		label, isText := head(pair).(string)
		if len(pair) != 2 || !isText {
			return nil, fmt.Errorf("%s is not a label with its value", textfile.Quote(fmt.Sprint(item)))
		}
		if j == 0 && len(pairs) == c.width()+1 && unnest(pair[1]) == float64(c.width()) && !bitLabel.MatchString(label) {
			continue // the length of the array that holds the bits
		}
		digit, ok := digits([]any{pair[1]})
		if !ok || len(digit) != 1 {
			return nil, fmt.Errorf("the value of %s is not one bit", textfile.Quote(label))
		}
		records = append(records, record{label, digit[0]})
	}
	return records, nil
}

// collatedPair matches a label and its value in a key of Selene's collated counts, once it is parsed.
var collatedPair = regexp.MustCompile(`\[(` + register + `\[\d+\]) ([01])\]`)

func hasCollatedKeys(o object) bool {
	for key := range o {
		if strings.HasPrefix(key, "[["+register+"[") {
			return true
		}
	}
	return false
}

// readCollatedCounts reads counts whose keys are tuples of pairs of a label and a value.
func (c *collector) readCollatedCounts(o object) error {
	r := recorder{collector: c}
	return c.readCounts(o, func(key string, weight float64) error {
		if strings.ReplaceAll(collatedPair.ReplaceAllString(key, ""), " ", "") != "[]" {
			return fmt.Errorf("%s is not an outcome of labelled bits", textfile.Quote(key))
		}
		var records []record
		for _, pair := range collatedPair.FindAllStringSubmatch(key, -1) {
			records = append(records, record{pair[1], pair[2][0]})
		}
		return r.addShot(records, weight)
	})
}
