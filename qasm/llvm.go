package qasm

import (
	"bytes"
	"encoding/hex"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// This file has the tokens of LLVM's text, in which QIR is written.

var inWord = func() (word byteSet) {
	for c := range 128 {
		word[c] = inName[c] || c == '.' || c == '$' || c == '-' || c == '+'
	}
	return word
}()

// beginsLLVM reports whether the file begins as LLVM's text can, and OpenQASM cannot.
func (s *scanner) beginsLLVM() bool {
	for s.need(lookahead); isSpace(s.buf[s.pos]); s.need(lookahead) {
		s.advance()
	}
	if s.token = s.here(); s.has("BC\xc0\xde") || s.has("\xde\xc0\x17\x0b") {
		s.fail("this is LLVM bitcode, and only text is read: print the module with pyqir or llvm-dis")
	}
	return slices.ContainsFunc([]string{";", "%", "@", "!", "source_filename", "target ", "declare ", "define ", "attributes "}, s.has)
}

// peekWord returns the keyword, label or number that comes next, or nothing.
func (s *scanner) peekWord() []byte {
	s.peek()
	return s.buf[s.pos : s.pos+s.run(0, &inWord)]
}

// acceptWord passes the given keyword if it comes next.
func (s *scanner) acceptWord(word string) bool {
	if s.peek() != word[0] || !s.has(word) || inWord[s.buf[s.pos+len(word)]] {
		return false
	}
	s.pos += len(word)
	return true
}

func (s *scanner) expectWord(word string) {
	if !s.acceptWord(word) {
		s.unexpected(strconv.Quote(word))
	}
}

// skipWords passes any of the given keywords, in any order.
func (s *scanner) skipWords(words []string) {
	for slices.ContainsFunc(words, s.acceptWord) {
	}
}

// identifier reads a name after its sigil, such as @ or %, if it has one. It may be in quotes.
func (s *scanner) identifier(sigil string) []byte {
	if sigil != "" {
		s.expect(sigil)
	}
	if s.buf[s.pos] == '"' {
		return s.quoted()
	}
	name := s.buf[s.pos : s.pos+s.run(0, &inWord)]
	if len(name) == 0 {
		s.unexpected("a name")
	}
	s.pos += len(name)
	return name
}

var escape = regexp.MustCompile(`\\(\\|[[:xdigit:]]{2})`)

// quoted reads a string.
func (s *scanner) quoted() []byte {
	s.expect(`"`)
	s.need(maxLine)
	text, _, closed := bytes.Cut(s.buf[s.pos:min(s.end, s.pos+maxLine)], []byte(`"`))
	if !closed || bytes.ContainsAny(text, "\r\n") {
		s.fail("this string is not closed on its line")
	}
	s.pos += len(text) + 1
	return escape.ReplaceAllFunc(text, func(code []byte) []byte {
		if decoded, err := hex.AppendDecode(nil, code[1:]); err == nil {
			return decoded
		}
		return code[1:]
	})
}

// index reads a whole number that is not negative.
func (s *scanner) index() int {
	word := s.peekWord()
	value, err := strconv.ParseUint(string(word), 10, 31)
	if err != nil {
		s.unexpected("a whole number below 2^31")
	}
	s.pos += len(word)
	return int(value)
}

var decimal = regexp.MustCompile(`^[-+]?\d+\.\d*([eE][-+]?\d+)?$`)

// double reads a decimal with a point, or a number's 64 bits in hexadecimal.
func (s *scanner) double() float64 {
	word, value := s.peekWord(), math.NaN()
	if digits, isHex := bytes.CutPrefix(word, []byte("0x")); isHex {
		if bits, err := strconv.ParseUint(string(digits), 16, 64); err == nil {
			value = math.Float64frombits(bits)
		}
	} else if decimal.Match(word) {
		value, _ = strconv.ParseFloat(string(word), 64) // infinite if it is too large
	}
	if !isFinite(value) {
		s.unexpected("a finite constant such as 1.5 or 0x3FF8000000000000")
	}
	s.pos += len(word)
	return value
}

// acceptPointerType passes the opaque pointer type, or one that points to the given type.
func (s *scanner) acceptPointerType(to string) bool {
	if s.acceptWord("ptr") {
		return true
	}
	if !s.acceptWord(to) {
		return false
	}
	s.expect("*")
	return true
}

// pointerAttributes are the promises about a pointer that change nothing here.
var pointerAttributes = []string{"writeonly", "readonly", "nonnull", "noundef", "nocapture"}

// pointerType reads the type of an operand, with its attributes.
func (s *scanner) pointerType(to string) {
	if !s.acceptPointerType(to) {
		s.unexpected("ptr or " + to + "*")
	}
	s.skipWords(pointerAttributes)
}

// address reads a pointer that is a constant, as qubits and results are.
func (s *scanner) address(to string) int {
	if s.pointerType(to); s.acceptWord("null") {
		return 0
	}
	if !s.acceptWord("inttoptr") {
		s.unexpected("null or inttoptr, as qubits and results must be constants")
	}
	s.expect("(")
	s.expectWord("i64")
	index := s.index()
	s.expectWord("to")
	s.pointerType(to)
	s.expect(")")
	return index
}

// arrayType reads the type of a string.
func (s *scanner) arrayType() (size int) {
	s.expect("[")
	size = s.index()
	s.expectWord("x")
	s.expectWord("i8")
	s.expect("]")
	return size
}

// stringName reads a pointer to the start of a constant string, and returns its name: none for null.
func (s *scanner) stringName() string {
	if s.pointerType("i8"); s.acceptWord("null") {
		return ""
	}
	if !s.acceptWord("getelementptr") {
		return string(s.identifier("@"))
	}
	s.acceptWord("inbounds")
	s.expect("(")
	s.arrayType()
	if s.expect(","); !s.acceptWord("ptr") {
		s.arrayType()
		s.expect("*")
	}
	name := string(s.identifier("@"))
	for s.accept(",") {
		if !s.acceptWord("i32") {
			s.expectWord("i64")
		}
		s.expectWord("0")
	}
	s.expect(")")
	return name
}

// skipLine passes the rest of a line that has no bearing on the circuit. LLVM itself minds no line
// ends, so the line must not hold the name of a function or a constant.
func (s *scanner) skipLine() {
	for s.need(lookahead); !s.atEnd(); s.need(lookahead) {
		switch s.buf[s.pos] {
		case '\n', '\r', ';':
			return
		case '"':
			s.quoted()
		case '@', '#':
			s.peek()
			s.unexpected("the end of the line")
		default:
			s.pos++
		}
	}
}
