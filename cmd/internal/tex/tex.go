// Package tex writes any text so that LaTeX prints it and obeys none of it, with no package loaded.
package tex

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// spelled has the characters that LaTeX would obey, join with a neighbour, or print as others. A [ or *
// would be taken for an argument of the line break before it.
var spelled = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '\'': `\texttt{\char13}`, '`': `\texttt{\char18}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,

	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '’': `\textquoteright{}`, '…': `\dots{}`,

	'±': `$\pm$`, '×': `$\times$`, '÷': `$\div$`, '·': `$\cdot$`, '−': `$-$`, '≥': `$\geq$`, '†': `$^\dagger$`, '²': `$^2$`, '₂': `$_2$`,
	'β': `$\beta$`, 'γ': `$\gamma$`, 'θ': `$\theta$`, 'λ': `$\lambda$`, 'π': `$\pi$`, 'σ': `$\sigma$`,
}

// accents maps combining marks to the commands that every font encoding has.
var accents = map[rune]rune{
	'\u0300': '`', '\u0301': '\'', '\u0302': '^', '\u0303': '~', '\u0304': '=', '\u0306': 'u',
	'\u0307': '.', '\u0308': '"', '\u030a': 'r', '\u030b': 'H', '\u030c': 'v', '\u0327': 'c',
}

// Escape returns the LaTeX for a text, on one line. A character that pdfLaTeX cannot set is left to
// LuaLaTeX and XeLaTeX, and pdfLaTeX prints its number, as [U+5317].
func Escape(text string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(text) {
		switch parts := []rune(norm.NFD.String(string(r))); {
		case !unicode.IsPrint(r):
			out.WriteByte(' ')
		case spelled[r] != "":
			out.WriteString(spelled[r])
		case r == previous && (r == '-' || r == ','): // two would become a dash or a quotation mark
			out.WriteString("{}" + string(r))
		case r <= unicode.MaxASCII:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] <= unicode.MaxASCII && accents[parts[1]] != 0:
			fmt.Fprintf(&out, `\%c{%c}`, accents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&out, `{\ifdefined\Umathchar %c\else[%U]\fi}`, r, r)
		}
		previous = r
	}
	return out.String()
}
