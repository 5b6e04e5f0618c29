package figure

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"unicode"

	"github.com/slowfirst/boarding/lib/figure/internal/picture"
	"github.com/slowfirst/boarding/lib/figure/internal/scene"
	"github.com/slowfirst/boarding/lib/figure/internal/web"
	"github.com/slowfirst/boarding/lib/internal/display"
)

// A Figure is a chart, an animation or a table of this package.
type Figure interface {
	// Save writes the figure in the format that the path's extension names.
	Save(path string) error
	blame(error) error
}

// Show displays figures in the cell's output. Charts that follow one another
// stand side by side where there is room.
//
// Outside a notebook it prints tables, and writes each chart to a new HTML file
// in the current folder and prints the file's name.
//
// If a figure has a problem, Show prints it and exits with status 1, which
// fails the cell.
func Show(figures ...Figure) {
	if err := show(figures); err != nil {
		fmt.Fprintln(os.Stderr, "figure:", scene.OneLine(err.Error()))
		os.Exit(1)
	}
}

func show(figures []Figure) error {
	showTable, showRow := sendTable, sendRow
	if !display.InNotebook() {
		showTable, showRow = printTable, writeFiles
	}
	var row []scene.Drawing
	for i, f := range figures {
		if t, isTable := f.(*DataTable); isTable && t != nil {
			if err := showTable(t); err != nil {
				return err
			}
			continue
		}
		drawing, err := drawingOf(f)
		if err != nil {
			return err
		}
		row = append(row, drawing)
		if i+1 == len(figures) || !sharesRow(f) || !sharesRow(figures[i+1]) {
			if err := showRow(row); err != nil {
				return err
			}
			row = nil
		}
	}
	return nil
}

func sharesRow(f Figure) bool {
	switch f.(type) {
	case *DataTable, *Animation:
		return false
	}
	return true
}

func drawingOf(f Figure) (scene.Drawing, error) {
	if v := reflect.ValueOf(f); f == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, errors.New("the figure is nil")
	}
	drawn, ok := f.(interface{ drawing() (scene.Drawing, error) })
	if !ok {
		return nil, f.blame(errors.New("a table is not a picture"))
	}
	drawing, err := drawn.drawing()
	return drawing, f.blame(err)
}

// sendRow adds a small PNG for viewers that show no HTML.
func sendRow(row []scene.Drawing) error {
	var descriptions []string
	for _, drawing := range row {
		descriptions = append(descriptions, "[figure: "+drawing.Description()+"]")
		if plot, isPlot := drawing.(*scene.Plot); isPlot && len(row) > 1 {
			plot.Aspect = max(plot.Aspect, 0.7) // narrower, but not much lower
		}
	}
	pictures := picture.Row(row...)
	markup, err := web.Row(row, pictures)
	if err != nil {
		return err
	}
	png, err := picture.Tile(pictures).PNG(1)
	if err != nil {
		return err
	}
	return display.Send("", display.Bundle{
		"text/html": markup, "image/png": base64.StdEncoding.EncodeToString(png), "text/plain": strings.Join(descriptions, "\n"),
	})
}

func sendTable(t *DataTable) error {
	markup, err := t.HTML()
	if err != nil {
		return err
	}
	return display.Send("", display.Bundle{"text/html": markup, "text/plain": t.text()})
}

func printTable(t *DataTable) error {
	err := t.check()
	if err == nil {
		_, err = fmt.Print(t.text())
	}
	return err
}

func writeFiles(row []scene.Drawing) error {
	for _, drawing := range row {
		content, err := encode(drawing, ".html")
		if err != nil {
			return err
		}
		file, err := createNew(fileStem(drawing.Description()), ".html")
		if err != nil {
			return err
		}
		_, err = file.Write(content)
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
		fmt.Println(file.Name())
	}
	return nil
}

// fileStem has a prefix, so that no title gives a name that Windows reserves.
func fileStem(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := []rune("figure-" + strings.Join(words, "-"))
	return strings.TrimRight(string(stem[:min(len(stem), 50)]), "-")
}

func createNew(stem, extension string) (*os.File, error) {
	name := stem + extension
	for n := 2; ; n++ {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
}
