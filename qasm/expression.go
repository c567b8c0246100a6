package qasm

import (
	"math"
	"slices"

	"qwoac/circuit"
)

// value is an expression that is linear in the symbols: the inputs, or within a definition its parameters.
type value struct {
	constant float64
	terms    []term // at most one for each symbol; never changed in place
	integer  bool
}

type term struct {
	symbol circuit.Symbol
	coeff  float64
}

// apply returns the value with f applied to its constant and to each coefficient.
func (v value) apply(f func(float64) float64) value {
	v.constant, v.terms = f(v.constant), slices.Clone(v.terms)
	for i := range v.terms {
		v.terms[i].coeff = f(v.terms[i].coeff)
	}
	return v
}

func (v value) negated() value { return v.apply(func(x float64) float64 { return -x }) }

func (v value) plus(w value) value {
	sum := value{v.constant + w.constant, slices.Clone(v.terms), v.integer && w.integer}
	for _, t := range w.terms {
		if i := slices.IndexFunc(sum.terms, func(u term) bool { return u.symbol == t.symbol }); i >= 0 {
			sum.terms[i].coeff += t.coeff
		} else {
			sum.terms = append(sum.terms, t)
		}
	}
	return sum
}

func isFinite(x float64) bool { return x-x == 0 }

var (
	constants = map[string]float64{
		"pi": math.Pi, "π": math.Pi, "tau": 2 * math.Pi, "τ": 2 * math.Pi, "euler": math.E, "ℇ": math.E,
	}
	functions = map[string]func(float64) float64{
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "arcsin": math.Asin, "arccos": math.Acos, "arctan": math.Atan,
		"exp": math.Exp, "ln": math.Log, "log": math.Log, "sqrt": math.Sqrt,
	}
)

// arguments reads the bracketed angles that may follow a gate's name, and appends them.
func (r *Reader) arguments(values []value) []value {
	if !r.accept("(") || r.accept(")") {
		return values
	}
	for more := true; more; more = r.accept(",") {
		values = append(values, r.sum(0))
	}
	r.expect(")")
	return values
}

// checked returns the result of the operator at the given place, unless that has overflowed.
func (r *Reader) checked(at position, v value) value {
	if !isFinite(v.constant) || slices.ContainsFunc(v.terms, func(t term) bool { return !isFinite(t.coeff) }) {
		r.failAt(at, "the result is not a finite number")
	}
	if v.integer && math.Abs(v.constant) > 1<<53 {
		r.failAt(at, "integer arithmetic past 2^53 is not supported")
	}
	if len(v.terms) > maxTerms {
		r.failAt(at, "an angle depends on more than %d names", maxTerms)
	}
	return v
}

func (r *Reader) sum(depth int) value {
	v := r.product(depth)
	for c := r.peek(); c == '+' || c == '-'; c = r.peek() {
		at := r.token
		r.pos++
		w := r.product(depth)
		if c == '-' {
			w = w.negated()
		}
		v = r.checked(at, v.plus(w))
	}
	return v
}

func (r *Reader) product(depth int) value {
	v := r.factor(depth)
	for c := r.peek(); c == '*' || c == '/'; c = r.peek() {
		at := r.token
		r.pos++
		w := r.factor(depth)
		if c == '*' && w.terms != nil {
			v, w = w, v
		}
		integer := v.integer && w.integer
		switch {
		case w.terms != nil:
			r.failAt(at, notLinear)
		case c == '*':
			v = v.apply(func(x float64) float64 { return x * w.constant })
		case w.constant == 0:
			r.failAt(at, "division by zero")
		case integer:
			v.constant = (v.constant - math.Mod(v.constant, w.constant)) / w.constant
		default:
			v = v.apply(func(x float64) float64 { return x / w.constant })
		}
		v.integer = integer
		v = r.checked(at, v)
	}
	return v
}

const notLinear = "an angle must be linear in the inputs and parameters"

func (r *Reader) factor(depth int) value {
	c := r.peek()
	if depth > maxNesting {
		r.fail("an expression is nested more than %d deep", maxNesting)
	}
	if c == '-' || c == '+' {
		r.pos++
		v := r.factor(depth + 1)
		if c == '-' {
			return v.negated()
		}
		return v
	}
	base := r.atom(depth)
	if r.version == 2 && !r.accept("^") || r.version == 3 && !r.accept("**") {
		return base
	}
	at := r.token
	exponent := r.factor(depth + 1)
	if base.terms != nil || exponent.terms != nil {
		r.failAt(at, notLinear)
	}
	integer := base.integer && exponent.integer
	if integer && exponent.constant < 0 {
		r.failAt(at, "a negative power of an integer is not supported")
	}
	return r.checked(at, value{constant: math.Pow(base.constant, exponent.constant), integer: integer})
}

func (r *Reader) atom(depth int) value {
	if c := r.peek(); isDigit(c) || c == '.' {
		constant, integer := r.number()
		return value{constant: constant, integer: integer && r.version == 3} // OpenQASM 2 has only reals
	}
	if r.accept("(") {
		v := r.sum(depth + 1)
		r.expect(")")
		return v
	}
	name, at := r.name("an angle"), r.token
	if symbol, ok := r.symbols[string(name)]; ok {
		return value{terms: []term{{symbol, 1}}}
	}
	if constant, ok := constants[string(name)]; ok {
		return value{constant: constant}
	}
	f, ok := functions[string(name)]
	if !ok {
		r.fail("%+q is not an input, a parameter or a constant", name)
	}
	r.expect("(")
	v := r.sum(depth + 1)
	if r.expect(")"); v.terms != nil {
		r.failAt(at, notLinear)
	}
	return r.checked(at, value{constant: f(v.constant)})
}
