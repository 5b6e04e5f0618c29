package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const quickAnalysis = "analyze --precision 0.01 --runs 300 --resamples 100"

type analysisKeys struct {
	Passengers, Skipped int
	Generated           bool
	Classes             []struct {
		Items, Count int
		RMS          float64
	}
	Best struct {
		SlowItems []int `json:"slow_items"`
		Saving    float64
		StdErr    float64 `json:"saving_stderr"`
	}
}

func analysis(t *testing.T, more ...string) (a analysisKeys) {
	t.Helper()
	if err := json.Unmarshal([]byte(output(t, quickAnalysis+" --json", more...)), &a); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAnalyzeBundledData(t *testing.T) {
	a := analysis(t)
	if last := a.Classes[3]; a.Passengers != 1000 || !a.Generated || last.Items != 3 || last.Count != 37 || math.Abs(last.RMS-1.054) > 1e-4 {
		t.Errorf("%+v", a)
	}
	if !slices.Equal(a.Best.SlowItems, []int{1, 2, 3}) || math.Abs(a.Best.Saving-0.13) > 0.005+3*a.Best.StdErr {
		t.Errorf("%+v", a.Best)
	}
}

func TestAnalyzeWritesReports(t *testing.T) {
	file, folder := tempFile(t, "Kolli;Zeit\n1;\n"+strings.Repeat("0;1,5\n2;7\n", 20)), t.TempDir()
	page, table := filepath.Join(folder, "a,b.html"), filepath.Join(folder, "splits.csv")
	if a := analysis(t, file, "--items", "kolli", "--out", page, "--out", table); a.Passengers != 40 || a.Skipped != 1 || !slices.Equal(a.Best.SlowItems, []int{2}) {
		t.Errorf("%+v", a)
	}
	for path, want := range map[string]string{page: "Board the passengers with 2 items first", table: "\n2 items,"} {
		if content, err := os.ReadFile(path); err != nil || !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q (%v)", path, want, err)
		}
	}
}

func TestAnalyzeReadsItsTemplate(t *testing.T) {
	if text := output(t, quickAnalysis, tempFile(t, output(t, "analyze --template"))); !strings.Contains(text, "Too few passengers to advise on: 4") {
		t.Error(text)
	}
}

func TestAnalyzeRefuses(t *testing.T) {
	file := tempFile(t, "time\n1\n")
	wantRefusal(t, "the file being analysed", "analyze", file, "--out", file)
	wantRefusal(t, "must end in", "analyze --out report.pdf")
	wantRefusal(t, "no folder", "analyze --out missing/report.html")
	wantRefusal(t, "missing.csv", "analyze missing.csv")
	wantRefusal(t, "a folder", "analyze .")
	wantRefusal(t, "need a file", "analyze --by age")
	wantRefusal(t, "more than 0", "analyze --runs 0")
	wantRefusal(t, "seats", "analyze --passengers 100")
}
