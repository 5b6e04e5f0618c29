package dist

import (
	"errors"
	"fmt"
	"math"

	"github.com/slowfirst/boarding/lib/internal/valid"
)

const maxTime = valid.MaxTime

// Check reports why d is not a distribution of times between 0 and 10³⁰, if it
// is not. A distribution from another package is probed at a few quantiles.
func Check(d Dist) error {
	switch d := d.(type) {
	case nil:
		return errors.New("the distribution of times is missing")
	case Constant:
		return valid.Time(float64(d))
	case Discrete:
		if len(d.Values) != len(d.Shares) {
			return fmt.Errorf("%d values but %d shares", len(d.Values), len(d.Shares))
		}
		for _, value := range d.Values {
			if err := valid.Time(value); err != nil {
				return err
			}
		}
		return valid.Shares(d.Shares)
	case Mixture:
		if len(d.Parts) != len(d.Shares) {
			return fmt.Errorf("%d parts but %d shares", len(d.Parts), len(d.Shares))
		}
		for i, part := range d.Parts {
			if err := Check(part); err != nil {
				return fmt.Errorf("part %d of the mixture: %w", i+1, err)
			}
		}
		return valid.Shares(d.Shares)
	}
	return probe(d)
}

func probe(d Dist) (err error) {
	// Gonum panics on bad parameters.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%T has bad parameters: %v", d, cause)
		}
	}()
	previous := 0.0
	for _, p := range []float64{0x1p-53, 1e-6, 0.1, 0.5, 0.9, 1 - 1e-6, 1 - 0x1p-53} {
		time := d.Quantile(p)
		if err := valid.Time(time); err != nil {
			return fmt.Errorf("%T at quantile %.3g: %w", d, p, err)
		}
		if time < previous && math.Abs(time-previous) > 1e-9*previous {
			return fmt.Errorf("%T has a falling quantile function", d)
		}
		previous = time
	}
	return nil
}
