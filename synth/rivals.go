package synth

import (
	"cmp"
	"context"
	"slices"

	"qwoac/ansatz"
)

// Rivals returns what Build does and then, cheapest first, the same circuit with each other phase
// separator that was tried and fits. On a device one of those may do better.
func Rivals(ctx context.Context, spec ansatz.Spec, options Options) ([]*Result, error) {
	p, err := newProgram(spec, options)
	if err != nil {
		return nil, err
	}
	fresh := *p
	best, err := p.build(ctx)
	if err != nil {
		return nil, err
	}
	results := []*Result{best}
	slices.SortStableFunc(p.tried, func(a, b *separator) int { return cmp.Compare(a.cx, b.cx) })
	for _, s := range p.tried {
		if s.work > p.spare || slices.ContainsFunc(results, func(r *Result) bool { return r.Phase == s.method }) {
			continue
		}
		rival := fresh
		rival.chosen = s
		result, err := rival.build(ctx)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}
