package picture

import (
	"strings"
	"testing"
)

func TestFontsHaveTheSigns(t *testing.T) {
	for _, f := range []face{titleFace, labelFace} {
		for _, r := range "τ̂√⟨⟩²∞−–≥≤≈±×·…→₀₁₂ᵢ⁰⁴⁻ΔΣσρ∂∫′" {
			if glyph, err := f.font().GlyphIndex(nil, r); glyph == 0 || err != nil {
				t.Errorf("no glyph for %q (bold: %v)", r, f.bold)
			}
		}
	}
}

func TestWrapLosesNothing(t *testing.T) {
	text := "a long title, " + strings.Repeat("unbroken", 20)
	lines := titleFace.wrap(text, 200)
	if titleFace.width(lines...) > 200 || strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
		t.Errorf("lines %q", lines)
	}
}
