// Package web puts scenes in HTML: a static picture, which a script replaces
// with an interactive one where scripts run.
//
// The markup has no element ids, so an output can be copied or shown twice. A
// script starts every figure on the page that has not yet been started.
package web

import (
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"

	"github.com/slowfirst/boarding/lib/figure/internal/picture"
	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

const (
	echartsURL       = "https://cdn.jsdelivr.net/npm/echarts@5.6.0/dist/echarts.min.js"
	echartsIntegrity = "sha384-pPi0zxBAoDu6+JXW/C68UZLvBUUtU+7zonhif43rqj7pxsGyqyqzcian2Rj37Rss"
)

// NoMath holds the classes that keep MathJax from typesetting text between dollar signs.
const NoMath = "tex2jax_ignore mathjax_ignore"

//go:embed *.js
var scripts embed.FS

// Row shows drawings side by side where there is room. Their pictures are plain
// img elements, which is what the sanitiser of an untrusted notebook keeps.
func Row(drawings []scene.Drawing, pictures []picture.Picture) (string, error) {
	var out strings.Builder
	var hasPlot, hasFilm bool
	out.WriteString(`<div class="boarding-figures ` + NoMath + `">`)
	for i, drawing := range drawings {
		var spec any
		kind := "plot"
		switch d := drawing.(type) {
		case *scene.Plot:
			spec, hasPlot = describe(d, pictures[i].Width, len(drawings)), true
		case *scene.Film:
			spec, kind, hasFilm = d, "film", true
		}
		// Marshal escapes <, > and &, so no text can end the script element.
		data, err := json.Marshal(spec)
		if err != nil {
			return "", err
		}
		png, err := pictures[i].PNG(2)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&out, `<div class="boarding-figure" style="display:inline-block;vertical-align:top;max-width:100%%">`+
			`<img src="data:image/png;base64,%s" alt="%s" width="%.0f" style="max-width:100%%;height:auto">`+
			`<script type="application/json" class="boarding-%s">%s</script></div>`,
			base64.StdEncoding.EncodeToString(png), html.EscapeString(drawing.Description()), pictures[i].Width, kind, data)
	}
	out.WriteString("</div><script>{\n" + script("common.js"))
	if hasPlot {
		out.WriteString(script("load.js") + script("option.js") + script("plot.js"))
	}
	if hasFilm {
		out.WriteString(script("film.js"))
	}
	out.WriteString("}</script>")
	return out.String(), nil
}

// script drops comments and indentation, since every output carries a copy.
func script(name string) string {
	source, _ := scripts.ReadFile(name)
	return regexp.MustCompile(`(?m)^\s*(//.*\n\s*)*|\r`).ReplaceAllString(string(source), "")
}

// A library says where to load ECharts from.
type library struct{ URL, Integrity string }

func echarts() library {
	if url := os.Getenv("BOARDING_ECHARTS_URL"); url != "" {
		return library{URL: url}
	}
	return library{echartsURL, echartsIntegrity}
}

// Page wraps HTML as a document.
func Page(title, body string) string {
	return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<link rel="icon" href="data:,"><title>` + html.EscapeString(title) + `</title>
<style>:root{color-scheme:light dark}body{font:14px system-ui,sans-serif;margin:2em}table{border-collapse:collapse}td,th{padding:.3em .8em;border-bottom:1px solid #8884}</style>
</head><body>` + body + "</body></html>\n"
}
