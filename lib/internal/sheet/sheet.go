// Package sheet reads a table from a CSV, TSV or xlsx file as people save them.
// The form is told from the content, not the name.
package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// The limits of a file.
const (
	MaxBytes    = 128 << 20
	MaxUnpacked = 512 << 20 // of an xlsx file
	MaxRows     = 2_000_000
	MaxCells    = 30_000_000
)

// headerDepth is how many rows are searched for the header.
const headerDepth = 200

// Options guide the reading of a file.
type Options struct {
	// Header scores a row's likeness to the header, 0 for none. See [Naming].
	Header func(cells []string) int
	// Sheet names a workbook's sheet. The default is the first with the likeliest header.
	Sheet string
	// Decimal is "." or ",". The default is what each column shows.
	Decimal string
}

// A Row has its number as an editor or spreadsheet shows it, and trimmed cells.
type Row struct {
	Number int
	Cells  []string
}

// Cell returns the text of a column, which is empty outside the row.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// A Table is a header and the non-empty rows under it.
type Table struct {
	Header Row // Number is 0 if no row looks like a header
	Rows   []Row
	Notes  []string // choices that the user should hear of

	separator rune // 0 in a workbook
	decimal   string
}

// Read reads the table in a file. Its errors do not name the file.
func Read(ctx context.Context, path string, o Options) (*Table, error) {
	data, err := Load(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, data, o)
}

// Load returns the content of a file within the size limit.
func Load(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if info.IsDir() {
		return nil, errors.New("this is a folder, not a file")
	}
	if info.Size() <= MaxBytes {
		data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1)) // a pipe has no size
		if len(data) <= MaxBytes {
			return data, err
		}
	}
	return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
}

// Parse reads the table in a file's content.
func Parse(ctx context.Context, data []byte, o Options) (t *Table, err error) {
	switch {
	case !slices.Contains([]string{"", ".", ","}, o.Decimal):
		return nil, fmt.Errorf(`the decimal mark must be "." or ",", not %s`, Quote(o.Decimal))
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		t, err = parseWorkbook(ctx, data, o)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls or a password-protected workbook; save it as plain xlsx or CSV")
	case o.Sheet != "":
		return nil, fmt.Errorf("no sheet %s: the file is not a workbook", Quote(o.Sheet))
	default:
		t, err = parseText(ctx, data, o)
	}
	if err != nil {
		return nil, err
	}
	if t.Header.Number == 0 && len(t.Rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	t.decimal = o.Decimal
	return t, nil
}

// collector gathers rows within the limits.
type collector struct {
	rows  []Row
	cells int
}

func (c *collector) add(ctx context.Context, number int, cells []string) error {
	if c.cells += len(cells); c.cells > MaxCells {
		return fmt.Errorf("the file has more cells than the limit of %d", MaxCells)
	}
	for i := range cells {
		if strings.ContainsFunc(cells[i], func(r rune) bool { return r > unicode.MaxASCII }) {
			cells[i] = norm.NFC.String(width.Fold.String(cells[i])) // so that text that looks alike is equal
		}
		cells[i] = trim(cells[i])
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		c.rows = append(c.rows, Row{number, cells})
	}
	return ctx.Err()
}

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// findHeader takes the likeliest row. A title may score as well as the header,
// so of equals it takes the last one above the numbers.
func (t *Table) findHeader(score func([]string) int) {
	at, best, inData := -1, 0, false
	for i, row := range t.Rows[:min(len(t.Rows), headerDepth)] {
		s := 2 * score(row.Cells)
		if countNumeric(row.Cells) > 0 {
			s, inData = s-1, true
		}
		if s > best || s == best && s > 0 && !inData {
			at, best, inData = i, s, false
		}
	}
	if at < 0 {
		return
	}
	t.Header = t.Rows[at]
	if slices.ContainsFunc(t.Rows[:at], func(r Row) bool { return countNumeric(r.Cells) > 0 }) {
		t.Notes = append(t.Notes, fmt.Sprintf("The header is row %d; the numbers above it were not read.", t.Header.Number))
	}
	t.Rows = slices.DeleteFunc(t.Rows[at+1:], func(r Row) bool {
		return slices.EqualFunc(r.Cells, t.Header.Cells, strings.EqualFold) // files joined end to end
	})
}

// Naming returns a header score that counts which of the names a row has.
func Naming(names ...string) func(cells []string) int {
	return func(cells []string) (found int) {
		for _, name := range names {
			if slices.ContainsFunc(cells, func(cell string) bool { return SameName(cell, name) }) {
				found++
			}
		}
		return found
	}
}

// SameName reports whether a header is the name, apart from letter case,
// spacing and a unit in brackets.
func SameName(header, name string) bool {
	plain := func(s string) string { return strings.Join(strings.Fields(strings.ReplaceAll(s, "_", " ")), " ") }
	if i := strings.IndexAny(header, "(["); i > 0 && !strings.ContainsAny(name, "([") {
		header = header[:i]
	}
	return name != "" && strings.EqualFold(plain(header), plain(name))
}

// Column returns the index of the one column with the name.
func (t *Table) Column(name string) (int, error) {
	found := -1
	for i, header := range t.Header.Cells {
		if !SameName(header, name) {
			continue
		}
		if found >= 0 {
			return 0, fmt.Errorf("row %d: %s and %s both have the name %s; rename one",
				t.Header.Number, t.Describe(found), t.Describe(i), Quote(name))
		}
		found = i
	}
	if found < 0 {
		return 0, fmt.Errorf("no column is named %s; %s", Quote(name), t.Headers())
	}
	return found, nil
}

// Headers says what the header holds, or failing that the first row.
func (t *Table) Headers() string {
	row := t.Header
	if row.Number == 0 {
		// The widest of the first rows is more likely the header than a title.
		row = slices.MaxFunc(t.Rows[:min(len(t.Rows), 10)], func(a, b Row) int { return len(a.Filled()) - len(b.Filled()) })
	}
	var names []string
	for _, column := range row.Filled() {
		if len(names) == 12 {
			names = append(names, "…")
			break
		}
		names = append(names, Quote(row.Cells[column]))
	}
	return fmt.Sprintf("row %d has %s", row.Number, strings.Join(names, ", "))
}

// Filled returns the columns in which the row has text.
func (r Row) Filled() (columns []int) {
	for i, cell := range r.Cells {
		if cell != "" {
			columns = append(columns, i)
		}
	}
	return columns
}

// Describe names a column for a message, as in `column B ("time")`.
func (t *Table) Describe(column int) string {
	letter, err := excelize.ColumnNumberToName(column + 1)
	if err != nil {
		letter = fmt.Sprint(column + 1)
	}
	if header := t.Header.Cell(column); header != "" {
		return fmt.Sprintf("column %s (%s)", letter, Quote(header))
	}
	return "column " + letter
}

// CellError returns an error with the cell's row, column and text, then the
// cause, such as "is negative".
func (t *Table) CellError(row Row, column int, cause string) error {
	return fmt.Errorf("row %d, %s: %s %s", row.Number, t.Describe(column), Quote(row.Cell(column)), cause)
}

// Quote returns a user's text short, on one line, and safe for a terminal.
func Quote(text string) string {
	if short := fmt.Sprintf("%.60s", text); len(short) < len(text) {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}
