package sheet

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"
)

func parseWorkbook(ctx context.Context, data []byte, o Options) (t *Table, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	var unpacked uint64
	for _, part := range archive.File {
		// Package zip fails on a part that outgrows its declared size.
		if unpacked += min(part.UncompressedSize64, MaxUnpacked+1); unpacked > MaxUnpacked {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnpacked>>20)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return nil, errors.New("this archive is not an xlsx workbook; save the table as xlsx or CSV")
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return checkSheets(ctx, archive) })
	group.Go(func() (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = damaged(fmt.Errorf("%v", cause))
			}
		}()
		t, err = readWorkbook(ctx, data, o)
		return err
	})
	err = group.Wait()
	return t, err
}

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

// checkSheets finds broken XML, at which excelize would end a sheet in silence.
func checkSheets(ctx context.Context, archive *zip.Reader) error {
	for _, part := range archive.File {
		if isSheet, _ := path.Match("xl/worksheets/*.xml", part.Name); !isSheet {
			continue
		}
		content, err := part.Open()
		if err != nil {
			return damaged(err)
		}
		for decoder := xml.NewDecoder(content); err == nil && ctx.Err() == nil; {
			_, err = decoder.Token()
		}
		content.Close()
		if err != nil && !errors.Is(err, io.EOF) {
			return damaged(err)
		}
	}
	return ctx.Err()
}

func readWorkbook(ctx context.Context, data []byte, o Options) (*Table, error) {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close()
	if err := markTimes(book); err != nil {
		return nil, damaged(err)
	}
	names := book.GetSheetList()
	chosen, chosenName, best := &Table{}, "", -1
	var c collector // one for all sheets, so that the limit on cells is the workbook's
	for _, name := range names {
		visible, _ := book.GetSheetVisible(name)
		if o.Sheet == "" && !visible || o.Sheet != "" && !strings.EqualFold(o.Sheet, name) {
			continue
		}
		if err := c.readSheet(ctx, book, name); err != nil {
			return nil, err
		}
		t := &Table{Rows: c.rows}
		t.findHeader(o.Header)
		// A cover sheet may have the header's words, but has no numbers under them.
		score := min(len(t.Rows), 1)
		if slices.ContainsFunc(t.Rows, func(r Row) bool { return countNumeric(r.Cells) > 0 }) {
			score += 1 + o.Header(t.Header.Cells)
		}
		if score > best {
			chosen, chosenName, best = t, name, score
		}
	}
	for i := range names {
		names[i] = Quote(names[i])
	}
	if o.Sheet != "" && best < 0 {
		return nil, fmt.Errorf("no sheet is named %s; the workbook has %s", Quote(o.Sheet), strings.Join(names, ", "))
	}
	if o.Sheet == "" && len(names) > 1 {
		chosen.Notes = append(chosen.Notes, fmt.Sprintf("Of the sheets %s, only %s was read.", strings.Join(names, ", "), Quote(chosenName)))
	}
	return chosen, nil
}

func (c *collector) readSheet(ctx context.Context, book *excelize.File, name string) error {
	c.rows = nil
	rows, err := book.Rows(name)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns()
		if err != nil {
			return damaged(err)
		}
		for i := range cells {
			cells[i] = unmark(cells[i])
		}
		if err := c.add(ctx, number, cells); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// A spreadsheet stores a time as a number of days, and only its format says so.
// Streamed rows carry no formats, so markTimes swaps them: times and dates for
// full precision with one of these marks, and all others for none.
const clockMark, dateMark = "\ue000", "\ue001"

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|e[+-]`)
	builtInClocks  = []int{18, 19, 20, 21, 32, 33, 45, 46, 47}
	builtInDates   = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58}
)

func markTimes(book *excelize.File) error {
	formats := map[string]*int{"": new(-1)}
	for _, mark := range []string{clockMark, dateMark} {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: new(`0.000000000000"` + mark + `"`)})
		if err != nil {
			return err
		}
		formats[mark] = book.Styles.CellXfs.Xf[style].NumFmtID
	}
	marks := map[int]string{}
	for _, id := range builtInClocks {
		marks[id] = clockMark
	}
	for _, id := range builtInDates {
		marks[id] = dateMark
	}
	for _, custom := range book.Styles.NumFmts.NumFmt {
		switch code := formatLiterals.ReplaceAllString(strings.ToLower(custom.FormatCode), ""); {
		case strings.ContainsAny(code, "dy"):
			marks[custom.NumFmtID] = dateMark
		case strings.ContainsAny(code, "hms"):
			marks[custom.NumFmtID] = clockMark
		default:
			delete(marks, custom.NumFmtID)
		}
	}
	for i, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID != nil {
			book.Styles.CellXfs.Xf[i].NumFmtID = formats[marks[*style.NumFmtID]]
		}
	}
	return nil
}

// unmark writes a marked time as h:mm:ss, and a marked date as in ISO 8601.
func unmark(cell string) string {
	number := strings.TrimSuffix(strings.TrimSuffix(cell, clockMark), dateMark)
	if number == cell {
		return cell
	}
	days, err := strconv.ParseFloat(number, 64)
	if err != nil || !(math.Abs(days) < 100_000) {
		return "#" + number // too far off for a time, and not to be read as a number
	}
	span := time.Duration(math.Abs(days) * float64(24*time.Hour))
	if days >= 366 || days >= 1 && strings.HasSuffix(cell, dateMark) {
		return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(span.Round(time.Millisecond)).Format("2006-01-02 15:04:05.999")
	}
	span = span.Round(time.Microsecond)
	clock := fmt.Sprint(int(span.Hours())) + time.Time{}.Add(span).Format(":04:05.999999")
	if days < 0 {
		return "-" + clock
	}
	return clock
}
