package logic

import (
	"math"
	"math/bits"
	"slices"

	"qwoac/circuit"
)

// Record is a key and what travels with it.
type Record struct{ Key, Payload Word }

// SortPermutation moves the payloads of n records whose keys are 0 … n−1 in some order, and returns
// where the payload of each key ends up. It leaves garbage and signs, and must be undone.
//
// It is a radix sort with no comparators. Since the keys are a permutation, the number of ones in
// each key bit is known, and so a butterfly of switches set by running parities can split the
// records by that bit. The bit is then known too: it stops moving, and becomes a work qubit.
func (b *Builder) SortPermutation(records []Record) []Word {
	s := sorter{b: b, payload: len(records[0].Payload), plans: map[int]split{}}
	return s.sort(slices.Clone(records))
}

type sorter struct {
	b       *Builder
	payload int
	plans   map[int]split
}

// split is the best key bit to split some number of records by, and the CX their whole sort takes.
type split struct{ bit, cost int }

func (s *sorter) sort(records []Record) []Word {
	n := len(records)
	for i, r := range records {
		size := bits.Len(uint(n - 1))
		s.b.Release(r.Key[size:]...)
		records[i].Key = r.Key[:size]
	}
	if n == 1 {
		return []Word{records[0].Payload}
	}
	bit := s.plan(n).bit
	var halves [2][]Record
	s.partition(records, bit, onesBelow(n, bit), &halves)
	// With the bit taken out, the keys of each half count up from 0 again.
	sorted := [2][]Word{s.sort(halves[0]), s.sort(halves[1])}
	payloads := make([]Word, n)
	for key := range payloads {
		payloads[key] = sorted[key>>bit&1][key>>(bit+1)<<bit|key&(1<<bit-1)]
	}
	return payloads
}

// partition sorts records, of which ones have the key bit set, into two halves without that bit.
func (s *sorter) partition(records []Record, bit, ones int, halves *[2][]Record) {
	switch n := len(records); {
	case ones == 0 || ones == n:
		side := ones / n
		for _, r := range records {
			s.b.XorConst(r.Key[bit:bit+1], side)
			s.b.Release(r.Key[bit])
			halves[side] = append(halves[side], r.without(bit))
		}
	case n == 2: // the bits differ, so one of them can be the switch's setting
		setting, other := records[0].Key[bit], records[1].Key[bit]
		low, high := records[0].without(bit), records[1].without(bit)
		s.exchange(setting, low, high)
		s.b.CX(setting, other)
		s.b.X(other)
		s.b.Release(other)
		halves[0], halves[1] = append(halves[0], low), append(halves[1], high)
	default:
		upper, lower := s.deal(records, bit, ones)
		s.partition(upper, bit, (ones+1)/2, halves)
		s.partition(lower, bit, ones/2, halves)
	}
}

// deal passes records through one column of switches, so that those with the bit set go up and
// down in turn. A switch's setting is its second bit plus the parity of all earlier pairs' bits.
func (s *sorter) deal(records []Record, bit, ones int) (upper, lower []Record) {
	var parity Word // qubits whose sum is the parity so far
	if len(records)%2 == 1 {
		upper, parity, records = records[:1:1], Word{records[0].Key[bit]}, records[1:]
	} else if ones%2 == 0 { // either side may get the first one, so the first pair needs no switch
		upper, lower, parity, records = records[:1:1], records[1:2:2], Word{records[0].Key[bit]}, records[2:]
	}
	settings := s.b.BorrowWord(len(records) / 2)
	for i, setting := range settings {
		terms := slices.Concat(parity, records[2*i+1].Key[bit:bit+1])
		if s.b.Spreads() { // only the setting before is waited for, so it comes last; a router does better with it first
			slices.Reverse(terms)
		}
		for _, q := range terms {
			s.b.CX(q, setting)
		}
		parity = Word{setting, records[2*i].Key[bit]}
	}
	for i, setting := range settings {
		s.exchange(setting, records[2*i], records[2*i+1])
		upper, lower = append(upper, records[2*i]), append(lower, records[2*i+1])
	}
	return upper, lower
}

func (s *sorter) exchange(setting circuit.Qubit, x, y Record) {
	s.b.CSwap(setting, x.Key, y.Key)
	s.b.CSwap(setting, x.Payload, y.Payload)
}

func (s *sorter) plan(n int) split {
	best, ok := s.plans[n]
	if ok || n == 1 {
		return best
	}
	best.cost = math.MaxInt
	size := bits.Len(uint(n - 1))
	for bit := range size {
		ones := onesBelow(n, bit)
		cost := partitionCost(n, ones, size+s.payload) + s.plan(ones).cost + s.plan(n-ones).cost
		if cost < best.cost {
			best = split{bit, cost}
		}
	}
	s.plans[n] = best
	return best
}

// partitionCost returns about how many CX partition takes, for records of a given size in bits.
func partitionCost(n, ones, size int) int {
	switch {
	case ones == 0 || ones == n:
		return 0
	case n == 2:
		return 5*(size-1) + 1
	}
	switches := n / 2
	if n%2 == 0 && ones%2 == 0 {
		switches--
	}
	return switches*(5*size+3) + partitionCost((n+1)/2, (ones+1)/2, size) + partitionCost(n/2, ones/2, size)
}

// onesBelow returns how many of 0 … n−1 have a bit set.
func onesBelow(n, bit int) int { return n>>(bit+1)<<bit + max(0, n&(2<<bit-1)-1<<bit) }

func (r Record) without(bit int) Record {
	return Record{Key: slices.Concat(r.Key[:bit], r.Key[bit+1:]), Payload: r.Payload}
}
