package figure

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/slowfirst/boarding/lib/figure/internal/picture"
	"github.com/slowfirst/boarding/lib/figure/internal/scene"
	"github.com/slowfirst/boarding/lib/figure/internal/web"
)

// SVG returns a chart's static picture as one svg element, with no script and
// no reference to anything outside it. For a table, see [DataTable.HTML].
func SVG(chart Figure) (string, error) {
	drawing, err := drawingOf(chart)
	if err != nil {
		return "", err
	}
	svg, err := encode(drawing, ".svg")
	return string(svg), err
}

func save(chart Figure, path string) error {
	drawing, err := drawingOf(chart)
	if err != nil {
		return err
	}
	content, err := encode(drawing, strings.ToLower(filepath.Ext(path)))
	if err != nil {
		return fmt.Errorf("cannot save %q: %w", path, err)
	}
	return os.WriteFile(path, content, 0o666)
}

func encode(drawing scene.Drawing, extension string) ([]byte, error) {
	alone := picture.Row(drawing)
	switch extension {
	case ".svg":
		return alone[0].SVG()
	case ".png":
		return alone[0].PNG(3)
	case ".pdf":
		return alone[0].PDF()
	case ".html":
		markup, err := web.Row([]scene.Drawing{drawing}, alone)
		return []byte(web.Page(drawing.Description(), markup)), err
	}
	return nil, errors.New("the name must end in .svg, .png, .pdf or .html")
}
