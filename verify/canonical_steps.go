package verify

import "qwoac/ansatz"

// newContract says what a step does on each input that it can meet on the way to the start state.
func (p *preparation) newContract(step ansatz.PrepStep, f packing) *contract {
	r := rule{}
	switch step.Action {
	case ansatz.Tabulate:
		return superposing(p.Tabulated(), f...)
	case ansatz.DrawVehicle:
		return p.drawing(step.J, f)
	case ansatz.Shift:
		return shifting(step, f)
	case ansatz.Write:
		r.add(0, f.of(step.M), 1)
	case ansatz.Enter:
		for count := range p.MostRoutes(step.M) {
			open, follow, front := p.EntryChances(step.M, count+1)
			r.add(f.of(count), f.of(count+1, 1, 0, 0, 1), open)
			r.add(f.of(count), f.of(count, 0, 1, 0, 0), follow)
			r.add(f.of(count), f.of(count, 0, 1, 1, 0), front)
		}
	case ansatz.PickRoute:
		full := int(ones(f[2].size))
		for count := range min(p.MostRoutes(step.M+1), full+1) { // a route may just have opened
			r.add(f.of(count), f.of(count), 1)
		}
		for count := range p.MostRoutes(step.M) {
			for heads := range count + 1 {
				r.add(f.of(count, 1), f.of(count, 1, full-heads), 1/float64(count+1))
			}
		}
	case ansatz.Stop:
		r.stopping(step, f)
	case ansatz.Pass:
		r.passing(p.MostRoutes(step.M), f)
	case ansatz.Arrive:
		for code := range step.M {
			r.add(f.of(code), f.of(code), 1)
		}
		r.add(f.of(step.M, 1, 1, int(ones(f[3].size))), f.of(step.M), 1)
	case ansatz.Number:
		for before := range p.MostRoutes(step.J) {
			for count := before; count <= before+1 && count < p.MostRoutes(step.J+1); count++ {
				r.add(f.of(count, count-before), f.of(before, count), 1)
			}
		}
	}
	return r.contract(f)
}

// stopping fills in Stop, on the head, moving, fronting and the flag.
func (r rule) stopping(step ansatz.PrepStep, f packing) {
	following, chance := f.of(0, 1, 0, 0), 1/float64(step.J)
	r.add(following, following, 1-chance)
	r.add(following, f.of(0, 0, 0, 1), chance)
	unchanged := []uint64{f.of(0, 1, 1, 0), f.of(1, 0, 0, 1)}
	if step.J < step.M { // the code may have stopped further up
		unchanged = append(unchanged, f.of(0), f.of(1))
	}
	for _, input := range unchanged {
		r.add(input, input, 1)
	}
}

// passing fills in Pass, on the two heads, moving, fronting, the flag and the counter.
func (r rule) passing(routes int, f packing) {
	full := int(ones(f[5].size))
	for head := range 2 {
		r.add(f.of(head, 0), f.of(head, 0), 1)
		r.add(f.of(head, 1), f.of(head, 1), 1)
		r.add(f.of(head, 0, 1), f.of(0, head, 1), 1)
		for counter := full + 1 - routes; counter <= full; counter++ {
			output := f.of(0, head, 1, 1, 0, counter+head)
			if counter+head > full {
				output = f.of(1, 0, 0, 0, 1, 0)
			}
			r.add(f.of(head, 0, 1, 1, 0, counter), output, 1)
		}
	}
}

// drawing returns DrawVehicle, on the next vehicle, if there is one, and this one.
func (p *preparation) drawing(position int, f packing) *contract {
	given, inputs := f[0].size, between(0, uint64(p.Vehicles))
	if given == 0 {
		inputs = between(0, 1)
	}
	return &contract{
		fields: f, inputs: inputs, live: ones(given + f[1].size),
		act: func(input uint64, out []term) []term {
			most := int(input)
			if given == 0 {
				most = p.Vehicles - 1
			}
			for code, chance := range p.VehicleChances(position, most) {
				out = append(out, withChance(f.of(int(input), code), chance))
			}
			return out
		},
	}
}

// shifting returns Shift, on the two blocks, moving and the flag.
func shifting(step ansatz.PrepStep, f packing) *contract {
	m, size := step.M, f[0].size
	moving, flag := f.of(0, 0, 1), f.of(0, 0, 0, 1)
	return &contract{
		fields: f, live: ones(2*size) | moving,
		inputs: func() (inputs []uint64) {
			for before := range m {
				inputs = append(inputs, f.of(before, m, 1, 0), f.of(before, m, 0, 1))
				for here := range m {
					if step.J < m && here != before {
						inputs = append(inputs, f.of(before, here))
					}
				}
			}
			return inputs
		},
		act: func(input uint64, out []term) []term {
			if input&moving != 0 {
				input = f.of(m, int(input&ones(size)), 1)
			}
			return append(out, term{input &^ flag, 1})
		},
	}
}
