package cli

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// wholeNumber is an integer flag that also takes 1e6, and reads 010 as ten and not as octal.
type wholeNumber struct{ pflag.Value }

func (w wholeNumber) Set(text string) error { return w.Value.Set(plainWhole(text)) }

// plainWhole writes a whole number in decimal digits, and leaves any other text as it is.
func plainWhole(text string) string {
	if number, ok := new(big.Rat).SetString(text); ok && number.IsInt() && !strings.Contains(text, "/") {
		return number.Num().String()
	}
	return text
}

// acceptWholeNumbers makes a wholeNumber of every integer flag of a command.
func acceptWholeNumbers(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if kind := flag.Value.Type(); kind == "int" || kind == "int64" || kind == "uint64" {
			flag.Value = wholeNumber{flag.Value}
		}
	})
}

// flagTakes says what each type of flag takes.
var flagTakes = map[string]string{
	"bool":         "true or false",
	"int":          "a whole number",
	"int64":        "a whole number",
	"uint64":       "a whole number, 0 or more",
	"float64":      "a number such as 1.5 or 2e-3",
	"intSlice":     "whole numbers with commas between them",
	"float64Slice": "numbers with commas between them",
}

// explainFlagError puts a value that is no number in the user's words, in place of Go's.
func explainFlagError(_ *cobra.Command, err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok || !errors.As(err, new(*strconv.NumError)) {
		return err
	}
	flag := invalid.GetFlag()
	if errors.Is(err, strconv.ErrRange) {
		return fmt.Errorf("--%s %s is out of range", flag.Name, invalid.GetValue())
	}
	takes, ok := flagTakes[flag.Value.Type()]
	if !ok {
		takes = "a number"
	}
	return fmt.Errorf("--%s takes %s, not %q", flag.Name, takes, invalid.GetValue())
}
