package dense

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"qwoac/circuit"
	"qwoac/internal/unitary"
)

func TestEveryKindHasItsMatrix(t *testing.T) {
	const width = 5
	random := rand.New(rand.NewPCG(1, 2))
	for kind := range circuit.KindCount {
		s, err := New(width)
		if err != nil {
			t.Fatal(err)
		}
		want := unitary.State{}
		for basis := range uint64(1 << width) {
			want[basis] = complex(random.NormFloat64(), random.NormFloat64())
			s.SetAmplitude(basis, want[basis])
		}
		gates := []circuit.Gate{kind.By(circuit.Radians(0.7), []circuit.Qubit{3, 0, 4}[:kind.Arity()]...)}
		if err := s.Apply(t.Context(), gates, nil); err != nil {
			t.Fatal(err)
		}
		for basis, a := range want.Apply(gates) {
			if cmplx.Abs(s.Amplitude(basis)-a) > 1e-14 {
				t.Fatalf("%v: amplitude %d is %v, want %v", kind, basis, s.Amplitude(basis), a)
			}
		}
	}
}
