package exact

import "math"

// maxCustomers keeps the rank of a permutation within 32 bits.
const maxCustomers = 12

// shape is a Young diagram, as the lengths of its rows. The shapes of n boxes name the
// irreducible representations of the permutations of n things.
type shape [maxCustomers + 1]int8

// corner is a box that a shape can gain or lose, and the shape that results.
type corner struct {
	shape   shape
	content int // the box's column minus its row
}

func (s shape) addable() (corners []corner) {
	for r := range s {
		if r == 0 || s[r] < s[r-1] {
			grown := s
			grown[r]++
			corners = append(corners, corner{grown, int(s[r]) - r})
		}
	}
	return corners
}

func (s shape) removable() (corners []corner) {
	for r := 0; s[r] > 0; r++ {
		if s[r] > s[r+1] {
			shrunk := s
			shrunk[r]--
			corners = append(corners, corner{shrunk, int(shrunk[r]) - r})
		}
	}
	return corners
}

func (s shape) union(o shape) shape {
	for r := range s {
		s[r] = max(s[r], o[r])
	}
	return s
}

// content returns the sum of the contents of the boxes, which is the eigenvalue of the sum of
// all transpositions in the shape's representation.
func (s shape) content() (sum int) {
	for r, length := range s {
		sum += int(length)*(int(length)-1)/2 - r*int(length)
	}
	return sum
}

// branching returns the orthogonal matrix from {a new point, each removable box} to {each
// addable box}, row by row. Its rows are the eigenvectors of the next Jucys-Murphy element, an
// arrowhead matrix with the removable contents on its diagonal and the addable ones as eigenvalues.
func (s shape) branching() [][]float64 {
	up, down := s.addable(), s.removable()
	// residue is that of Π(z − zeros)/Π(z − poles) at one of its poles, without the sign.
	residue := func(at corner, poles, zeros []corner) float64 {
		above, below := 1, 1
		for _, c := range zeros {
			above *= at.content - c.content
		}
		for _, c := range poles {
			if c != at {
				below *= at.content - c.content
			}
		}
		return math.Abs(float64(above) / float64(below))
	}
	matrix := make([][]float64, len(up))
	for i, added := range up {
		weight := residue(added, up, down)
		matrix[i] = append(matrix[i], math.Sqrt(weight))
		for _, removed := range down {
			matrix[i] = append(matrix[i], math.Sqrt(weight*residue(removed, down, up))/float64(added.content-removed.content))
		}
	}
	return matrix
}
