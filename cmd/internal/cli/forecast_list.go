package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// numberList is a flag that takes counts and ranges of them, such as 1,3-5. It keeps them sorted, each once.
type numberList []int

const maxListed = 1000

// replace makes a flag that took one number take a list.
func (l *numberList) replace(flag *pflag.Flag, usage string) {
	if flag.Value, flag.Usage = l, usage; flag.DefValue == "0" {
		flag.DefValue = ""
	}
}

// or returns the list, or the fallback alone if none was given.
func (l *numberList) or(fallback int) []int {
	if len(*l) == 0 {
		return []int{fallback}
	}
	return *l
}

func (l *numberList) Type() string { return "list" }

func (l *numberList) String() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint([]int(*l)), "[]"), " ", ",")
}

func (l *numberList) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.Atoi(plainWhole(strings.TrimSpace(from)))
		last, errLast := strconv.Atoi(plainWhole(strings.TrimSpace(to)))
		switch {
		case errFirst != nil || errLast != nil || first < 1 || last < first:
			return errors.New("it takes whole numbers from 1 up, as in 4, 3,5 or 3-6")
		case last-first >= maxListed-len(*l):
			return fmt.Errorf("it takes at most %d numbers", maxListed)
		}
		for i := range last - first + 1 {
			*l = append(*l, first+i)
		}
	}
	slices.Sort(*l)
	*l = slices.Compact(*l)
	return nil
}
