package cell

import (
	"errors"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/slowfirst/boarding/lib/dist"
)

func TestAgreement(t *testing.T) {
	for _, c := range []struct {
		expected, computed any
		allow              float64
		agrees             bool
	}{
		{"13%", 0.1349, 0, true}, {"13%", 0.1351, 0, false}, {"−1.77%", -0.01774, 0, true}, {"0.73", 0.724, 0, false},
		{"13%", dist.Estimate{Value: 0.138, StdErr: 0.001}, 0, true}, {"13%", dist.Estimate{Value: 0.14, StdErr: 0.001}, 0, false},
		{dist.Estimate{Value: 1, StdErr: 0.03}, dist.Estimate{Value: 1.19, StdErr: 0.04}, 0, true},
		{dist.Estimate{Value: 1, StdErr: 0.03}, dist.Estimate{Value: 1.21, StdErr: 0.04}, 0, false},
		{4, 4.0, 0, true}, {1.0, 1.0001, 0, false}, {1.0, 1.014, 0.015, true}, {1.0, math.NaN(), 1, false},
	} {
		got := Compare("paper").Allow(c.allow).Add("row", c.expected, c.computed)
		if got.err != nil || (len(got.failed) == 0) != c.agrees {
			t.Errorf("%+v: failed %v, error %v", c, got.failed, got.err)
		}
	}
	if Compare("paper").Add("row", "1e3", 1000).err == nil {
		t.Error("the rounding of 1e3 is unknown, so it must be refused")
	}
}

func TestEffort(t *testing.T) {
	for effort, want := range map[string]int{"low": 1, "": 2, "default": 2, "paper": 3} {
		t.Setenv("BOARDING_EFFORT", effort)
		if got := Effort(1, 2, 3); got != want {
			t.Errorf("%q gives %d", effort, got)
		}
	}
}

func TestFailuresEndTheCell(t *testing.T) {
	failures := map[string]func(){
		"the cause":            func() { Must(0, errors.New("the cause")) },
		"disagreement in: row": func() { Compare("paper").Claim("row", "> 0", -1, false).Show() },
		"must be low":          func() { t.Setenv("BOARDING_EFFORT", "high"); Effort(1, 2, 3) },
	}
	if fail := failures[os.Getenv("CELL_FAILURE")]; fail != nil {
		fail()
		return
	}
	for message := range failures {
		child := exec.Command(os.Args[0], "-test.run=TestFailuresEndTheCell")
		child.Env = append(os.Environ(), "CELL_FAILURE="+message)
		if out, err := child.CombinedOutput(); err == nil || !strings.Contains(string(out), message) {
			t.Errorf("want a failure with %q, got %v: %s", message, err, out)
		}
	}
}
