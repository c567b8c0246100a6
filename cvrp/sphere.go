package cvrp

import "math"

// Great circles are never rounded, so every bit of them enters the digest. The last bit of math.Sin
// and math.Atan depends on whether the processor fuses a product with a sum; these series do not.

// unitVector returns the direction from the centre of the globe to a latitude and longitude.
func unitVector(p position) position {
	parallel := sine(90 - p.x)
	return position{parallel * sine(90-p.y), parallel * sine(p.y), sine(p.x)}
}

// sine takes degrees.
func sine(degrees float64) float64 {
	if degrees = math.Remainder(degrees, 360); math.Abs(degrees) > 90 {
		degrees = math.Copysign(180, degrees) - degrees
	}
	x, sum := degrees*(math.Pi/180), 1.0
	for k := 24.0; k > 0; k -= 2 { // (π/2)²⁵/25! is far below the last bit
		sum = 1 - float64(x*x*sum/(k*(k+1)))
	}
	return x * sum
}

// angleBetween returns the angle between unit vectors, as 2·atan(|a − b| / |a + b|), which is
// accurate for neighbours and antipodes alike.
func angleBetween(a, b position) float64 {
	const halvings = 4 // leave a tangent below 0.1, so that each term gains two digits
	rise, run := straight(a, b), straight(a, position{-b.x, -b.y, -b.z})
	for range halvings {
		run += math.Sqrt(float64(rise*rise) + float64(run*run))
	}
	tangent, sum := rise/run, 0.0
	for k := 17.0; k > 0; k -= 2 {
		sum = 1/k - float64(tangent*tangent*sum)
	}
	return (2 << halvings) * tangent * sum
}
