package signal

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	starts     = 8
	iterations = 400
	hopeless   = 50 // how far two starts may miss before the degree is given up
)

// fit returns the best sequence of a degree that it finds, and its error. It stops at the first
// that is good enough.
func fit(tau float64, degree int, enough float64) (best Sequence, reached float64) {
	reached = math.Inf(1)
	rng := rand.New(rand.NewPCG(uint64(degree), 0))
	p := problem{tau: tau, samples: 3*degree/2 + 6}
	for start := 0; start < starts && reached > enough; start++ {
		// Short rotations between full reflections follow the walk to first order.
		guess := make([]float64, 2*degree)
		for i := range guess {
			if guess[i] = tau / float64(degree); i%2 == 1 {
				guess[i] = math.Pi
			}
			guess[i] += 0.1 * float64(1+start) * rng.NormFloat64()
		}
		s := Sequence(p.minimise(guess, enough/4)[:2*degree-1])
		if e := s.worstError(tau); e < reached {
			best, reached = s, e
		}
		if start >= 1 && reached > hopeless*enough {
			break
		}
	}
	return best, reached
}

// problem is least squares over sampled x. Its last angle is one more ψ, which stands for α.
type problem struct {
	tau     float64
	samples int
}

// residuals returns the real and imaginary parts of the error at each sample.
func (p problem) residuals(angles []float64) []float64 {
	phases, residuals := phasesOf(angles), make([]float64, 0, 4*p.samples)
	for row := range p.samples {
		x, y := sample(row, p.samples)
		v := run(phases, x, y)
		v[0] -= cmplx.Rect(1, -p.tau*real(x))
		residuals = append(residuals, real(v[0]), imag(v[0]), real(v[1]), imag(v[1]))
	}
	return residuals
}

// jacobian returns the derivatives of the residuals.
func (p problem) jacobian(angles []float64) *mat.Dense {
	phases, slopes := phasesOf(angles), make([]vector, len(angles))
	jacobian := mat.NewDense(4*p.samples, len(angles), nil)
	for row := range p.samples {
		x, y := sample(row, p.samples)
		v := vector{1, 0}
		for i, phase := range phases {
			for k := range i {
				slopes[k] = slopes[k].turn(i, x, y, phase)
			}
			v = v.turn(i, x, y, phase)
			g := v.generate(i, x, y)
			slopes[i] = vector{-1i * g[0], -1i * g[1]}
		}
		for k, s := range slopes {
			for part, value := range [4]float64{real(s[0]), imag(s[0]), real(s[1]), imag(s[1])} {
				jacobian.Set(4*row+part, k, value)
			}
		}
	}
	return jacobian
}

// minimise runs Levenberg-Marquardt from a guess, until the root mean square error is small enough
// or stops falling. The valleys are narrow and curved, so each step is bent to second order
// (geodesic acceleration).
func (p problem) minimise(angles []float64, enough float64) []float64 {
	const probe, patience, progress = 0.1, 20, 0.97
	moved := func(by float64, step []float64) []float64 {
		return floats.AddScaledTo(make([]float64, len(angles)), angles, by, step)
	}
	residuals := p.residuals(angles)
	damping, norm, earlier := 0.1, floats.Norm(residuals, 2), math.Inf(1)
	for i := 0; i < iterations && norm > enough*math.Sqrt(float64(p.samples)); i++ {
		if i%patience == 0 {
			if norm > progress*earlier {
				break
			}
			earlier = norm
		}
		solver, ok := newDampedSolver(p.jacobian(angles))
		for ; ; damping *= 2 {
			if !ok || damping > 1e3 {
				return angles
			}
			step := solver.solve(residuals, damping)
			curve := floats.AddTo(make([]float64, len(residuals)), p.residuals(moved(probe, step)), p.residuals(moved(-probe, step)))
			floats.AddScaled(curve, -2, residuals)
			floats.AddScaled(step, 0.5/(probe*probe), solver.solve(curve, damping))
			trial := moved(1, step)
			if next := p.residuals(trial); floats.Norm(next, 2) < norm {
				angles, residuals, norm, damping = trial, next, floats.Norm(next, 2), damping/3
				break
			}
		}
	}
	return angles
}

// dampedSolver finds the x that minimises |J·x + r|² + |damping·x|², for many r and dampings.
type dampedSolver struct {
	u, v   mat.Dense
	values []float64
}

func newDampedSolver(jacobian *mat.Dense) (*dampedSolver, bool) {
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDThin) {
		return nil, false
	}
	s := &dampedSolver{values: svd.Values(nil)}
	svd.UTo(&s.u)
	svd.VTo(&s.v)
	return s, true
}

func (s *dampedSolver) solve(r []float64, damping float64) []float64 {
	var along, x mat.VecDense
	along.MulVec(s.u.T(), mat.NewVecDense(len(r), r))
	for k, sigma := range s.values {
		along.SetVec(k, -along.AtVec(k)*sigma/(sigma*sigma+damping*damping))
	}
	x.MulVec(&s.v, &along)
	return x.RawVector().Data
}
