package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const markup = `</script><b onclick="x">&{a} $x$ __f__` + "\x00\xff\u2028"

func saved(t *testing.T, f Figure, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := f.Save(path); err != nil {
		t.Fatal(err)
	}
	return must(os.ReadFile(path))
}

func TestUsersTextStaysText(t *testing.T) {
	for kind, f := range everyKind(markup) {
		page := string(saved(t, f, "a.html"))
		if strings.Contains(page, "<b ") || strings.Count(page, "</script>") != 2 || strings.Contains(page, " id=") {
			t.Errorf("%s: the page has markup or an id that it should not", kind)
		}
		var text strings.Builder
		for decoder := xml.NewDecoder(strings.NewReader(must(SVG(f)))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", kind, err)
			}
			switch token := token.(type) {
			case xml.StartElement:
				if !slices.Contains([]string{"svg", "title", "g", "path", "text"}, token.Name.Local) {
					t.Errorf("%s: the SVG has a %s element", kind, token.Name.Local)
				}
			case xml.CharData:
				text.Write(token)
			}
		}
		if !strings.Contains(text.String(), `</script><b onclick="x">&{a}`) {
			t.Errorf("%s: the SVG lost the text", kind)
		}
	}
}

func TestFormatsAreReproducible(t *testing.T) {
	for name, start := range map[string]string{"a.svg": "<svg ", "a.PNG": "\x89PNG", "a.pdf": "%PDF", "a.html": "<!DOCTYPE"} {
		chart := smallChart("τ̂")
		first := saved(t, chart, name)
		if !bytes.HasPrefix(first, []byte(start)) || !bytes.Equal(first, saved(t, chart, name)) || bytes.Contains(first, []byte("CreationDate")) {
			t.Errorf("%s is of the wrong format, or differs from run to run", name)
		}
	}
}

func TestPNGKeepsThePolicysColor(t *testing.T) {
	picture := must(png.Decode(bytes.NewReader(saved(t, smallChart(""), "a.png")))).(*image.Paletted)
	for _, c := range picture.Palette {
		if r, g, b, _ := c.RGBA(); r>>8 == 0xd5 && g>>8 == 0x5e && b == 0 {
			return
		}
	}
	t.Error("no vermillion in the picture")
}

func TestFailedSaveLeavesTheFile(t *testing.T) {
	for name, f := range map[string]Figure{"a.gif": smallChart(""), "a.png": New("", "", ""), "b.png": Table("a"), "a.csv": Table("a").Row(1, 2)} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := f.Save(path); err == nil || string(must(os.ReadFile(path))) != "old" {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestEChartsAddress(t *testing.T) {
	t.Setenv("BOARDING_ECHARTS_URL", "")
	if page := string(saved(t, smallChart(""), "a.html")); !strings.Contains(page, "echarts@5.6.0") || !strings.Contains(page, "sha384-") {
		t.Error("ECharts is not pinned")
	}
	t.Setenv("BOARDING_ECHARTS_URL", "/local/echarts.js")
	if page := string(saved(t, smallChart(""), "a.html")); !strings.Contains(page, `"/local/echarts.js"`) || strings.Contains(page, "https://") {
		t.Error("the address is not overridden")
	}
}
