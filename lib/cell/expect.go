package cell

import (
	"fmt"
	"math"
	"reflect"
)

// Expect fails the cell unless got equals want, and then prints what was
// computed and both values. Slices and structs are compared element by element,
// a nil slice equals an empty one, and floats need agree only to nine digits.
func Expect[T any](what string, got, want T) {
	Check(difference(what, got, want))
}

// ExpectNear is like [Expect] for a number that may be off by a tolerance.
func ExpectNear(what string, got, want, tolerance float64) {
	Check(distance(what, got, want, tolerance))
}

func difference(what string, got, want any) error {
	if same(reflect.ValueOf(got), reflect.ValueOf(want)) {
		return nil
	}
	return fmt.Errorf("%s\n  got      %+v\n  expected %+v", what, got, want)
}

func distance(what string, got, want, tolerance float64) error {
	if math.Abs(got-want) <= tolerance {
		return nil
	}
	return fmt.Errorf("%s\n  got      %.8g\n  expected %.8g ± %.2g", what, got, want, tolerance)
}

func same(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch a.Kind() {
	case reflect.Float32, reflect.Float64:
		x, y := a.Float(), b.Float()
		// The floor lets a sum that should cancel equal zero.
		return x == y || math.Abs(x-y) <= 1e-9*max(1e-3, min(math.Abs(x), math.Abs(y)))
	case reflect.Slice, reflect.Array:
		return a.Len() == b.Len() && allSame(a.Len(), a.Index, b.Index)
	case reflect.Struct:
		return allSame(a.NumField(), a.Field, b.Field)
	}
	if a.CanInterface() {
		return reflect.DeepEqual(a.Interface(), b.Interface())
	}
	return fmt.Sprint(a) == fmt.Sprint(b) // an unexported field
}

func allSame(n int, a, b func(int) reflect.Value) bool {
	for i := range n {
		if !same(a(i), b(i)) {
			return false
		}
	}
	return true
}
