// Package report presents a luggage analysis: as tables and charts for
// figure.Show, as text, and as an HTML, CSV or JSON file.
package report

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/slowfirst/boarding/lib/figure"
	"github.com/slowfirst/boarding/lib/luggage"
)

// Save writes a file, by the path's extension: .html for a page that needs no
// network, .csv for the splits, or .json for all the numbers.
func Save(path string, a luggage.Analysis) error {
	if err := CheckPath(path, a.Sample); err != nil {
		return err
	}
	if len(a.Classes) == 0 {
		return fmt.Errorf("cannot write %s: the analysis is empty", path)
	}
	render := page
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return spreadsheet(a).Save(path)
	case ".json":
		render = JSON
	}
	content, err := render(a)
	if err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}

// CheckPath tells, before a long analysis, why [Save] would refuse the path. It
// refuses the sample's own file under any name.
func CheckPath(path string, s luggage.Sample) error {
	target, _ := os.Stat(path)
	source, _ := os.Stat(s.Path)
	folder, _ := os.Stat(filepath.Dir(path))
	switch {
	case os.SameFile(target, source):
		return fmt.Errorf("cannot write %s: it is the file being analysed", path)
	case !slices.Contains([]string{".html", ".csv", ".json"}, strings.ToLower(filepath.Ext(path))):
		return fmt.Errorf("cannot write %s: the name must end in .html, .csv or .json", path)
	case target != nil && target.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	case folder == nil || !folder.IsDir():
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return nil
}

// JSON returns all the numbers; data/README.md lists the keys.
func JSON(a luggage.Analysis) ([]byte, error) {
	content, err := json.MarshalIndent(newResults(a), "", "  ")
	return append(content, '\n'), err
}

// Advice returns the recommendation, the warnings and how the file was read.
func Advice(a luggage.Analysis) string {
	lines := []string{subtitle(a), "", a.Recommendation, ""}
	for _, warning := range a.Warnings {
		lines = append(lines, "Warning: "+warning)
	}
	for _, note := range a.Sample.Notes {
		lines = append(lines, "Note: "+note)
	}
	return strings.Join(lines, "\n")
}

// Text returns the main tables and then the advice, for a terminal.
func Text(a luggage.Analysis) string {
	var out strings.Builder
	for _, t := range []table{classTable(a), savingTable(a, a.Splits), savingTable(a, a.Quantiles)} {
		if len(t.rows) == 1 {
			continue
		}
		w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(w, t.caption)
		for _, row := range t.rows {
			fmt.Fprintln(w, strings.Join(row, "\t"))
		}
		fmt.Fprintln(w)
		w.Flush()
	}
	return out.String() + savingKey(a) + "\n\n" + Advice(a) + "\n"
}

func subtitle(a luggage.Analysis) string {
	c := a.Options.Cabin
	return fmt.Sprintf("Data: %s, %d passengers. Cabin: %d passengers, %d seats a row, congestion %v.",
		a.Sample.Name, a.All.Count, c.Passengers, c.Seats, c.Congestion)
}

//go:embed page.html
var pageTemplate string

func page(a luggage.Analysis) ([]byte, error) {
	// Package figure escapes the text in its tables and charts.
	t, err := template.New("").Funcs(template.FuncMap{
		"chart": func(f figure.Figure) (template.HTML, error) {
			svg, err := figure.SVG(f)
			return template.HTML("<div>" + svg + "</div>"), err
		},
		"table": func(t *figure.DataTable) (template.HTML, error) {
			html, err := t.HTML()
			return template.HTML(`<div class="scroll">` + html + "</div>"), err
		},
		"subtitle": subtitle, "savingKey": savingKey,
		"classes": Classes, "splits": Splits, "savings": Savings,
		"quantiles":     func(a luggage.Analysis) *figure.DataTable { return savingTable(a, a.Quantiles).figure() },
		"distributions": Distributions, "ranking": Ranking, "shares": Shares, "histogram": histogram,
	}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, a)
	return out.Bytes(), err
}
