package qasm

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"
)

const (
	maxToken  = 1024         // the longest name or number
	maxLine   = 1 << 17      // how much of a comment is looked at; the rest is skipped
	blockSize = 1 << 18      // how much is read at a time
	lookahead = 2 * maxToken // what a fast path may look at, which zeros make up at the end of the file
)

// Error is a fault in a file's text.
type Error struct {
	File         string
	Line, Column int // from 1; columns count bytes
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// abort is the panic that ends parsing, with the reason or with nil if the consumer has had enough.
type abort struct{ err error }

// catch runs parse and returns the reason if it aborts.
func catch(parse func()) (err error) {
	defer func() {
		if p := recover(); p != nil {
			stop, ok := p.(abort)
			if !ok {
				panic(p)
			}
			err = stop.err
		}
	}()
	parse()
	return nil
}

type position struct{ line, column int }

// scanner reads tokens through a window that slides over a file. The window is buf[:end], with
// zeros after it, and a slice of it is valid until the next token is asked for.
type scanner struct {
	source    io.Reader // nil once exhausted
	file      string
	llvm      bool // comments begin with a semicolon
	buf       []byte
	pos, end  int
	line      int
	lineStart int      // where in buf the line began; negative if that has slid out
	token     position // of the token that peek last came to
}

func newScanner(source io.Reader, file string, size int) scanner {
	return scanner{source: source, file: file, buf: make([]byte, size+lookahead), line: 1}
}

// need puts at least n bytes in the window, if the file has them.
func (s *scanner) need(n int) {
	if s.end-s.pos < n && s.source != nil {
		s.slide()
	}
}

func (s *scanner) slide() {
	s.end = copy(s.buf, s.buf[s.pos:s.end])
	s.lineStart -= s.pos
	s.pos = 0
	// Not io.ReadFull, which would make a source's own ErrUnexpectedEOF look like the end.
	for window := s.buf[:len(s.buf)-lookahead]; s.end < len(window) && s.source != nil; {
		n, err := s.source.Read(window[s.end:])
		s.end += n
		if errors.Is(err, io.EOF) {
			s.source = nil
		} else if err != nil {
			panic(abort{fmt.Errorf("%s: %w", s.file, err)})
		}
	}
	clear(s.buf[s.end:])
}

func (s *scanner) here() position { return position{s.line, s.pos - s.lineStart + 1} }

func (s *scanner) failAt(at position, format string, args ...any) {
	panic(abort{&Error{s.file, at.line, at.column, fmt.Sprintf(format, args...)}})
}

// fail blames the latest token.
func (s *scanner) fail(format string, args ...any) { s.failAt(s.token, format, args...) }

// advance passes one byte, which may end a line.
func (s *scanner) advance() {
	c := s.buf[s.pos]
	s.pos++
	if c == '\n' || c == '\r' && s.buf[s.pos] != '\n' {
		s.line, s.lineStart = s.line+1, s.pos
	}
}

// peek passes spaces and comments, and returns the first byte of the next token, or 0 at the end.
func (s *scanner) peek() byte { return s.peekPast(nil) }

// peekPast is peek that hands the text of each line comment to visit, unless that is nil.
func (s *scanner) peekPast(visit func([]byte)) byte {
	for {
		s.need(lookahead)
		c := s.buf[s.pos]
		if isSpace(c) {
			s.advance()
			continue
		}
		s.token = s.here()
		switch {
		case s.llvm && c == ';':
			s.pos++
			s.restOfLine(visit)
		case s.llvm:
			return c
		case c == '/' && s.buf[s.pos+1] == '/':
			s.pos += 2
			s.restOfLine(visit)
		case c == '/' && s.buf[s.pos+1] == '*':
			for s.pos += 2; !s.has("*/"); s.need(lookahead) {
				if s.atEnd() {
					s.fail("this comment is never closed")
				}
				s.advance()
			}
			s.pos += 2
		default:
			return c
		}
	}
}

func (s *scanner) atEnd() bool { return s.pos >= s.end && s.source == nil }

func (s *scanner) has(text string) bool { return string(s.buf[s.pos:s.pos+len(text)]) == text }

// restOfLine passes all up to the line's end, and hands the start of that to visit, unless it is nil.
func (s *scanner) restOfLine(visit func([]byte)) {
	for whole := false; !whole; visit = nil {
		s.need(maxLine)
		text := s.buf[s.pos:min(s.end, s.pos+maxLine)]
		length := 0
		for length < len(text) && text[length] != '\n' && text[length] != '\r' {
			length++
		}
		whole = length < maxLine
		if s.pos += length; visit != nil {
			visit(text[:length])
		}
	}
}

// accept passes the given punctuation if it comes next.
func (s *scanner) accept(text string) bool {
	if s.peek() != text[0] || !s.has(text) {
		return false
	}
	s.pos += len(text)
	return true
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.unexpected(strconv.Quote(text))
	}
}

func (s *scanner) unexpected(wanted string) {
	if s.atEnd() {
		s.fail("expected %s, but the file ends", wanted)
	}
	_, size := utf8.DecodeRune(s.buf[s.pos:])
	s.fail("expected %s, found %+q", wanted, s.buf[s.pos:s.pos+max(size, min(s.run(0, &inName), 40))])
}

// byteSet is a class of characters.
type byteSet [256]bool

var inName, inDigits = func() (name, digits byteSet) {
	for c := range 256 {
		digits[c] = isDigit(byte(c)) || c == '_'
		name[c] = digits[c] || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= utf8.RuneSelf
	}
	return name, digits
}()

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func isDigit(c byte) bool { return c-'0' < 10 }

// run returns the length of the token ahead when it is carried on from n over the bytes of a set.
func (s *scanner) run(n int, set *byteSet) int {
	for ; set[s.buf[s.pos+n]]; n++ {
		if n >= maxToken {
			s.fail("a name or number is longer than %d bytes", maxToken)
		}
	}
	return n
}

// peekName returns the name that comes next, or nothing.
func (s *scanner) peekName() []byte {
	if isDigit(s.peek()) {
		return nil
	}
	return s.buf[s.pos : s.pos+s.run(0, &inName)]
}

// name reads a name.
func (s *scanner) name(wanted string) []byte {
	name := s.peekName()
	if len(name) == 0 {
		s.unexpected(wanted)
	}
	s.pos += len(name)
	return name
}

// number reads a number, and reports whether it is written as an integer.
func (s *scanner) number() (value float64, integer bool) {
	if c := s.peek(); !isDigit(c) && (c != '.' || !isDigit(s.buf[s.pos+1])) {
		s.unexpected("a number")
	}
	text := s.buf[s.pos:]
	n := s.run(0, &inDigits)
	digits := n
	if text[n] == '.' {
		n = s.run(n+1, &inDigits)
	}
	if text[n]|0x20 == 'e' && (text[n+1] == '+' || text[n+1] == '-') {
		n += 2
	}
	n = s.run(n, &inName)
	value, err := strconv.ParseFloat(string(text[:n]), 64)
	if err != nil || bytes.ContainsAny(text[:n], "xX") {
		s.fail("%+q is not a finite decimal number", text[:n])
	}
	s.pos += n
	return value, n == digits
}

// count reads an index or a size.
func (s *scanner) count() int {
	value, integer := s.number()
	if !integer || value >= 1<<31 {
		s.fail("expected a whole number below 2^31, found %g", value)
	}
	return int(value)
}
