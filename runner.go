package tcpcheck

import "context"

// Runner answers questions in turn. It is faster when those about one variant and bounds come together.
// Variants are told apart by name and settings.
type Runner struct {
	Options Options
	// Coverage, if it is not nil, gathers what the searches reach of each variant, by [model.Variant.String].
	Coverage map[string]*Coverage
	checker  *Checker
}

// Answer makes one search.
func (r *Runner) Answer(ctx context.Context, q Question) (Result, error) {
	if c := r.checker; c == nil || c.variant.String() != q.Variant.String() || c.bounds != q.Bounds {
		r.checker = nil // its memory may be needed for the next
		checker, err := NewChecker(q.Variant, q.Bounds, r.Options)
		if err != nil {
			return Result{}, err
		}
		r.checker = checker
	}
	ask := r.checker.Check
	if q.Frontier {
		ask = r.checker.Frontier
	}
	result, err := ask(ctx, q.Property)
	if err == nil && r.Coverage != nil {
		r.Coverage[q.Variant.String()] = r.checker.Cover(r.Coverage[q.Variant.String()])
	}
	return result, err
}
