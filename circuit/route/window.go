package route

// reach is how many ops ahead a state may run, and the size of its mask of them.
const reach = 64

// pull is a coming op's wish that its wires be neighbours.
type pull struct {
	a, b   wire
	weight int32  // the price of each swap between them
	bit    uint64 // the op in a state's mask; 0 beyond its reach
}

// window is the ops that steer the search at one step. All states share it.
type window struct {
	pulls   []pull
	byWire  [][]pull // each with that wire as a
	touched []wire
	weight  []int32 // by wire: what its next op inherits; 0 if it has had none, and −1 once it is gone
}

var Tune = map[string]int{"front": 2500, "first": 1400, "depth": 210, "time": 254, "look": 128, "sites": 6, "flush": 1, "bridge": 1, "trials": 4, "rounds": 1, "narrow": 4, "wide": 64, "finals": 2}
var tFront, tFirst, tDepth, tTime, tLook, tSites, tFlush, tBridge int32

func SetTune() {
	tFront, tFirst, tDepth, tTime, tLook, tSites, tFlush, tBridge = int32(Tune["front"]), int32(Tune["first"]), int32(Tune["depth"]), int32(Tune["time"]), int32(Tune["look"]), int32(Tune["sites"]), int32(Tune["flush"]), int32(Tune["bridge"])
}
func init() { SetTune() }

// slide sets the window on the ops from the current one on. An op counts for less with each op
// that comes before it on its wires, as they may well have moved by then.
func (w *window) slide(ops []op) {
	for _, x := range w.touched {
		w.byWire[x], w.weight[x] = w.byWire[x][:0], 0
	}
	w.pulls, w.touched = w.pulls[:0], w.touched[:0]
	fade := int32(1 << 12)
	for k := range min(len(ops), int(tLook)) {
		o := &ops[k]
		weight, gone := tFirst, false
		for i, x := range o.wires {
			switch {
			case w.weight[x] == 0:
				w.touched = append(w.touched, x)
				gone = gone || k > 0 && o.born[i]
			case w.weight[x] < 0:
				gone = true
			default:
				weight = min(weight, w.weight[x])
			}
		}
		for i, x := range o.wires {
			if o.dies[i] || k > 0 && o.born[i] {
				w.weight[x] = -1
			} else if w.weight[x] >= 0 {
				w.weight[x] = max(1, weight*tDepth>>8)
			}
		}
		weight, fade = weight*fade>>12, fade*tTime>>8
		if k == 0 {
			weight = tFront
		}
		if a, b := o.wires[0], o.wires[1]; !gone && a != b && weight >= unit/32 {
			w.pulls = append(w.pulls, pull{a, b, weight, 1 << k})
			w.byWire[a] = append(w.byWire[a], pull{a, b, weight, 1 << k})
			w.byWire[b] = append(w.byWire[b], pull{b, a, weight, 1 << k})
		}
	}
}

// strain guesses what a state's layout will cost the coming ops.
func (w *window) strain(g *graph, s *state) (total price) {
	for _, p := range w.pulls {
		if s.done&p.bit == 0 {
			total += price(p.weight) * price(g.detours[s.place[p.a]][s.place[p.b]])
		}
	}
	return total
}

// shift returns the change in strain if a wire moves to a site, apart from the ops in skip.
// It holds for a swap with a neighbour too, since a site is no detour from itself.
func (w *window) shift(g *graph, s *state, x wire, to site, skip uint64) (change price) {
	if x == vacant {
		return 0
	}
	before, after := g.detours[s.place[x]], g.detours[to]
	for _, p := range w.byWire[x] {
		if skip&p.bit == 0 {
			other := s.place[p.b]
			change += price(p.weight) * (price(after[other]) - price(before[other]))
		}
	}
	return change
}
