package sparse

import "math/bits"

// maxMasks is the most classes for which a column each is quicker than a label for each lane.
const maxMasks = 32

// partition sorts the lanes into classes, none of them empty.
type partition struct {
	words, count int
	labelled     bool
	masks        []uint64 // unless labelled: a column for each class
	labels       []int32  // if labelled: each lane's class

	spare             []uint64
	origins, children []int32
}

// reset puts every lane in one class.
func (p *partition) reset(words int) {
	p.words, p.count, p.labelled = words, 1, false
	p.masks = resize(p.masks, words)
	for w := range p.masks {
		p.masks[w] = ^uint64(0)
	}
}

func (p *partition) copyFrom(other *partition) {
	p.words, p.count, p.labelled = other.words, other.count, other.labelled
	if p.labelled {
		p.labels = append(p.labels[:0], other.labels...)
	} else {
		p.masks = append(p.masks[:0], other.masks...)
	}
}

func (p *partition) mask(class int) column { return p.masks[class*p.words:][:p.words] }

// label changes from masks to labels.
func (p *partition) label() {
	if p.labelled {
		return
	}
	p.labelled, p.labels = true, resize(p.labels, 64*p.words)
	for class := range p.count {
		for w, word := range p.mask(class) {
			for ; word != 0; word &= word - 1 {
				p.labels[64*w+bits.TrailingZeros64(word)] = int32(class)
			}
		}
	}
}

// split divides the classes by a column. For each new class it returns twice the old class, plus
// the column's bit. The result is valid until the next split.
func (p *partition) split(by column) []int32 {
	if 2*p.count > maxMasks {
		p.label()
	}
	if p.labelled {
		p.splitLabels(by)
	} else {
		p.splitMasks(by)
	}
	p.count = len(p.origins)
	return p.origins
}

func (p *partition) splitMasks(by column) {
	p.origins, p.spare = p.origins[:0], resize(p.spare, 2*len(p.masks))
	next := p.spare
	for class := range p.count {
		mask, off, on := p.mask(class)[:len(by)], next[:len(by)], next[len(by):][:len(by)]
		var anyOff, anyOn uint64
		for w, word := range by {
			off[w], on[w] = mask[w]&^word, mask[w]&word
			anyOff, anyOn = anyOff|mask[w]&^word, anyOn|mask[w]&word
		}
		if anyOff != 0 {
			p.origins, next = append(p.origins, int32(2*class)), next[len(by):]
		} else {
			copy(off, on)
		}
		if anyOn != 0 {
			p.origins, next = append(p.origins, int32(2*class+1)), next[len(by):]
		}
	}
	p.masks, p.spare = p.spare[:len(p.origins)*p.words], p.masks
}

func (p *partition) splitLabels(by column) {
	p.children = resize(p.children, 2*p.count)
	clear(p.children)
	children, origins := p.children, p.origins[:0] // children holds a new class plus 1
	for w, word := range by {
		labels := (*[64]int32)(p.labels[64*w:])
		for i, label := range labels {
			origin := 2*label + int32(word&1)
			if children[origin] == 0 {
				origins = append(origins, origin)
				children[origin] = int32(len(origins))
			}
			labels[i], word = children[origin]-1, word>>1
		}
	}
	p.origins = origins
}

// merge puts each class into one of count new ones.
func (p *partition) merge(into []int32, count int) {
	if p.labelled {
		for lane, label := range p.labels {
			p.labels[lane] = into[label]
		}
	} else {
		p.spare = resize(p.spare, count*p.words)
		clear(p.spare)
		for class, target := range into {
			column(p.spare[int(target)*p.words:]).xor(p.mask(class))
		}
		p.masks, p.spare = p.spare, p.masks
	}
	p.count = count
}

// fill sets each lane of a column to the given bit of its class's value.
func (p *partition) fill(out column, values []int32, bit int) {
	clear(out)
	if p.labelled {
		for lane, label := range p.labels {
			out[lane>>6] |= uint64(values[label]>>bit&1) << (lane & 63)
		}
		return
	}
	for class, value := range values {
		if value>>bit&1 == 1 {
			out.xor(p.mask(class))
		}
	}
}

// turn gives each lane the phase of its class.
func (p *partition) turn(lanes *phases, byClass []complex128) {
	if p.labelled {
		for lane, label := range p.labels {
			lanes.own[lane] *= byClass[label]
		}
		return
	}
	undo := lanes.turnAll(byClass[0])
	for class := 1; class < p.count; class++ {
		lanes.turn(p.mask(class), byClass[class]*undo)
	}
}

func (c column) xor(other column) {
	c = c[:len(other)]
	for w, word := range other {
		c[w] ^= word
	}
}
