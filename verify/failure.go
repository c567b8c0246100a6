package verify

import (
	"errors"
	"fmt"
)

// Failure says why a circuit did not pass: how it differs from the algorithm or, if Unchecked is
// set, why there is no telling.
type Failure struct {
	Block        string `json:"block"`
	Line         int    `json:"line,omitempty"`          // where the block begins, if in a file
	OriginalLine int    `json:"original_line,omitempty"` // the same place in the original
	Reason       string `json:"reason"`
	Input        string `json:"input,omitempty"`
	Got          string `json:"got,omitempty"`
	Want         string `json:"want,omitempty"`

	Unchecked bool   `json:"unchecked,omitempty"`
	Advice    string `json:"advice,omitempty"` // what would let the check be made

	advice    error
	deviation float64
}

// Advice for a circuit that could not be checked. A *Failure wraps the one that it gives.
var (
	ErrNeedsOriginal = errors.New("hold it against the file that qwoac wrote, as its original")

	errNeedsComments = errors.New("check the file as qwoac wrote it, with its comments")
	errSmallerAngles = errors.New("use smaller angles, or take off what every solution costs")
	errSimplerTool   = errors.New("make sure that this is its original, and run fewer of the other tool's optimisations")
)

// Error returns the failure on one line.
func (f *Failure) Error() string {
	text := f.Block
	if f.Line > 0 && f.OriginalLine == 0 && text != "" {
		text += fmt.Sprintf(", from line %d", f.Line)
	}
	if text != "" {
		text += ": "
	}
	text += f.Reason
	for _, part := range [][2]string{{"input", f.Input}, {"got", f.Got}, {"want", f.Want}} {
		if part[1] != "" {
			text += "; " + part[0] + " " + part[1]
		}
	}
	return text
}

// Unwrap returns the advice, if the check could not be made.
func (f *Failure) Unwrap() error { return f.advice }

// unchecked returns the failure of a check that could not be made.
func unchecked(advice error, format string, args ...any) *Failure {
	return &Failure{Reason: fmt.Sprintf(format, args...), Unchecked: true, Advice: advice.Error(), advice: advice}
}
