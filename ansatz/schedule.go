package ansatz

// MaxLayers is the most layers a circuit or a simulation may have.
const MaxLayers = 1000

// Layer holds the angles of one layer.
type Layer struct {
	Gamma float64 `json:"gamma"` // γ_l, already divided by σ
	Time  float64 `json:"time"`  // t_l
}

// Schedule is the three numbers that give every layer's angles (Eqs. 13 and 14 of the paper).
type Schedule struct {
	Gamma float64 `json:"gamma"`
	Time  float64 `json:"time"`
	Beta  float64 `json:"beta"`
}

// Layers expands the schedule to p layers, for costs of standard deviation sigma.
func (s Schedule) Layers(p int, sigma float64) []Layer {
	if sigma == 0 {
		sigma = 1 // every state costs the same, so γ only sets a global phase
	}
	if p == 1 {
		return []Layer{{Gamma: s.Gamma / sigma, Time: s.Time}}
	}
	layers := make([]Layer, p)
	for l := range layers {
		progress := float64(l) / float64(p-1)
		layers[l] = Layer{
			Gamma: s.Gamma / sigma * (s.Beta + (1-s.Beta)*progress),
			Time:  s.Time * (1 + (s.Beta-1)*progress),
		}
	}
	return layers
}
