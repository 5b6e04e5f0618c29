package dist

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

// Mean returns ⟨X⟩ of a distribution that passes [Check].
func Mean(d Dist) float64 {
	atoms, _ := Atoms(d)
	return floats.Dot(atoms.Values, atoms.Shares)
}

// RMS returns √⟨X²⟩ of a distribution that passes [Check]. The paper conjectures
// that it is a lower bound on τ_X.
func RMS(d Dist) float64 {
	atoms, _ := Atoms(d)
	sum := 0.0
	for i, x := range atoms.Values {
		sum += atoms.Shares[i] * x * x
	}
	return math.Sqrt(sum)
}

// Atoms returns d, which must pass [Check], as rising, distinct values with
// their shares. That is exact for this package's constant and discrete
// distributions and their mixtures. Any other is replaced by quadrature nodes,
// which reach 10⁻¹⁵ into each tail.
func Atoms(d Dist) (atoms Discrete, exact bool) {
	switch d := d.(type) {
	case Constant:
		return Discrete{[]float64{float64(d)}, []float64{1}}, true
	case Discrete:
		return d.sorted(), true
	case Mixture:
		exact = true
		for i, part := range d.Parts {
			inner, innerExact := Atoms(part)
			exact = exact && innerExact
			floats.Scale(d.Shares[i], inner.Shares)
			atoms.Values = append(atoms.Values, inner.Values...)
			atoms.Shares = append(atoms.Shares, inner.Shares...)
		}
		return atoms.sorted(), exact
	}
	nodes := quadratureNodes()
	for _, p := range nodes.Values {
		atoms.Values = append(atoms.Values, d.Quantile(p))
	}
	atoms.Shares = nodes.Shares
	return atoms.sorted(), false
}

// quadratureNodes covers (0, 1) with Gauss–Legendre panels that shrink towards
// both ends, where quantile functions are singular.
var quadratureNodes = sync.OnceValue(func() (nodes Discrete) {
	const order, widest = 6, 1.0 / 128
	p, weight := make([]float64, order), make([]float64, order)
	for hi := 0.5; hi > 1e-15; {
		lo := max(hi-widest, hi/2)
		quad.Legendre{}.FixedLocations(p, weight, lo, hi)
		for i := range p {
			nodes.Values = append(nodes.Values, p[i], 1-p[i])
			nodes.Shares = append(nodes.Shares, weight[i], weight[i])
		}
		hi = lo
	}
	return nodes
})
