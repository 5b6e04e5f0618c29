package cell

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/slowfirst/boarding/lib/dist"
	"github.com/slowfirst/boarding/lib/figure"
)

// The notebooks make a few hundred comparisons, so three errors would often
// fail one by chance.
const errorsAllowed = 4

// A Comparison is a table of expected and computed values. They agree if they
// are within four combined standard errors, beyond any rounding or allowance.
type Comparison struct {
	table     *figure.DataTable
	allowance float64
	failed    []string
	err       error
}

// Compare starts a comparison with a source of expected values, such as "paper".
func Compare(source string) *Comparison {
	return &Comparison{table: figure.Table("", source, "computed", "agree")}
}

// Allow lets the rows that follow differ by a further share of the expected
// value, as reconstructed data needs. Each such row says so.
func (c *Comparison) Allow(share float64) *Comparison {
	c.allowance = share
	return c
}

// Add appends a row. The computed value is a float64, an int or a dist.Estimate.
// So is the expected one, or else a string as printed, such as "0.73" or "13%",
// which stands for all that rounds to it. Exact values agree to six digits.
func (c *Comparison) Add(what string, expected, computed any) *Comparison {
	want, rounding, wantErr := read(expected)
	got, _, gotErr := read(computed)
	c.err = cmp.Or(c.err, wantErr, gotErr)
	if text, ok := expected.(string); ok && strings.HasSuffix(text, "%") {
		if computed = figure.Percent(got.Value); got.StdErr > 0 {
			computed = figure.Percent(got)
		}
	}
	tolerance := errorsAllowed*math.Hypot(want.StdErr, got.StdErr) + rounding + (c.allowance+1e-6)*math.Abs(want.Value) + 1e-12
	verdict := c.verdict(what, math.Abs(got.Value-want.Value) <= tolerance)
	if c.allowance > 0 {
		verdict += fmt.Sprintf(", allowing %.3g%%", 100*c.allowance)
	}
	c.table.Row(what, expected, computed, verdict)
	return c
}

// Claim appends a row for a statement such as "> 0", with the computed value
// that bears on it and whether it holds.
func (c *Comparison) Claim(what, statement string, computed any, holds bool) *Comparison {
	c.table.Row(what, statement, computed, c.verdict(what, holds))
	return c
}

// Show displays the table, and fails the cell if a row disagrees.
func (c *Comparison) Show() {
	Check(c.err)
	figure.Show(c.table)
	if len(c.failed) > 0 {
		Check(fmt.Errorf("disagreement in: %s", strings.Join(c.failed, "; ")))
	}
}

func (c *Comparison) verdict(what string, agrees bool) string {
	if !agrees {
		c.failed = append(c.failed, what)
		return "NO"
	}
	return "yes"
}

func read(value any) (e dist.Estimate, rounding float64, err error) {
	switch v := value.(type) {
	case dist.Estimate:
		return v, 0, nil
	case float64:
		return dist.Estimate{Value: v}, 0, nil
	case int:
		return dist.Estimate{Value: float64(v)}, 0, nil
	case string:
		digits, percent := strings.CutSuffix(strings.Replace(v, "−", "-", 1), "%")
		number, err := strconv.ParseFloat(digits, 64)
		if err != nil || strings.Trim(digits, "+-.0123456789") != "" {
			return e, 0, fmt.Errorf("%q is not a number as printed, such as 0.73 or 13%%", v)
		}
		_, decimals, _ := strings.Cut(digits, ".")
		unit := 1.0
		if percent {
			unit = 0.01
		}
		return dist.Estimate{Value: number * unit}, unit * math.Pow10(-len(decimals)) / 2, nil
	}
	return e, 0, fmt.Errorf("cannot compare a value of type %T", value)
}
