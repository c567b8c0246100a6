package circuit

// Symbol names a free angle. Within a Block the only symbol is Parameter; elsewhere symbol s is
// the circuit's Symbols[s−1]. The zero Symbol is none.
type Symbol int32

// Parameter is the symbol that stands for a block's argument.
const Parameter Symbol = 1

// Angle is Const + Coeff·Symbol, in radians.
type Angle struct {
	Const, Coeff float64
	Symbol       Symbol
}

// Radians returns a constant angle.
func Radians(value float64) Angle { return Angle{Const: value} }

// Times returns the angle coeff·s.
func (s Symbol) Times(coeff float64) Angle { return Angle{Coeff: coeff, Symbol: s} }

// IsConst reports whether the angle has no symbol.
func (a Angle) IsConst() bool { return a.Symbol == 0 }

// Scale returns factor·a.
func (a Angle) Scale(factor float64) Angle {
	return Angle{Const: a.Const * factor, Coeff: a.Coeff * factor, Symbol: a.Symbol}
}

// Add returns a + b, unless they have different symbols.
func (a Angle) Add(b Angle) (sum Angle, ok bool) {
	if a.Symbol != b.Symbol && !a.IsConst() && !b.IsConst() {
		return Angle{}, false
	}
	sum = Angle{Const: a.Const + b.Const, Coeff: a.Coeff + b.Coeff}
	if sum.Coeff != 0 {
		sum.Symbol = max(a.Symbol, b.Symbol)
	}
	return sum, true
}

// Substitute returns the angle with value in place of its symbol.
func (a Angle) Substitute(value Angle) Angle {
	if a.IsConst() {
		return a
	}
	result := value.Scale(a.Coeff)
	result.Const += a.Const
	return result
}

// Value returns the angle when each symbol s has the value values[s−1].
func (a Angle) Value(values []float64) float64 {
	if a.IsConst() {
		return a.Const
	}
	return a.Const + a.Coeff*values[a.Symbol-1]
}
