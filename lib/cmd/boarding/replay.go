package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/slowfirst/boarding/lib/internal/sheet"
	"github.com/slowfirst/boarding/lib/sim"
)

type replayCommand struct {
	File       string  `arg:"" help:"CSV, TSV or xlsx file with the columns row and time, in queue order."`
	Seats      int     `default:"6" help:"Seats in a row."`
	Congestion float64 `default:"4" help:"Length of the queue over that of the aisle."`
	Decimal    string  `placeholder:"MARK" help:"Decimal mark, . or , for numbers like 1,234."`
	jsonFlag
}

// Queue positions count from 1, and a blocker of 0 is nobody.
type replayResult struct {
	Version int       `json:"version"`
	Total   float64   `json:"total"`
	Start   []float64 `json:"start"`
	Seated  []float64 `json:"seated"`
	Blocker []int     `json:"blocker"`
	Wave    []int     `json:"wave"`
	Chain   []int     `json:"chain"`

	queue []sim.Passenger
}

func (c *replayCommand) Run(ctx context.Context, out *console) error {
	table, err := sheet.Read(ctx, c.File, sheet.Options{Header: sheet.Naming("row", "time"), Decimal: c.Decimal})
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	for _, note := range table.Notes {
		fmt.Fprintln(out.Stderr, note)
	}
	queue, err := readQueue(table)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	b, err := sim.Replay(queue, c.Seats, c.Congestion)
	if err != nil {
		return err
	}
	return c.print(out, replayResult{resultVersion, b.Total, b.Start, b.Seated, fromOne(b.Blocker), b.Wave, fromOne(b.Chain), queue})
}

func readQueue(table *sheet.Table) ([]sim.Passenger, error) {
	var columns [2][]float64
	for i, name := range []string{"row", "time"} {
		column, err := table.Column(name)
		if err != nil {
			return nil, err
		}
		if columns[i], err = table.Numbers(column); err != nil {
			return nil, err
		}
		for j, value := range columns[i] {
			switch {
			case math.IsNaN(value): // skipping a passenger would change everyone's time
				return nil, table.CellError(table.Rows[j], column, "is missing or not a number")
			case value < 0:
				return nil, table.CellError(table.Rows[j], column, "is negative")
			case name == "row" && (value < 1 || value != math.Trunc(value) || value > math.MaxInt32):
				return nil, table.CellError(table.Rows[j], column, "is not a row number: 1, 2, 3 and so on")
			}
		}
	}
	if len(table.Rows) == 0 {
		return nil, errors.New("the queue is empty")
	}
	queue := make([]sim.Passenger, len(table.Rows))
	for i := range queue {
		queue[i] = sim.Passenger{Row: int(columns[0][i]), Time: columns[1][i]}
	}
	return queue, nil
}

func fromOne(indices []int) []int {
	positions := slices.Clone(indices)
	for i := range positions {
		positions[i]++
	}
	return positions
}

func (r replayResult) rows() [][]string {
	rows := [][]string{{"place", "row", "time", "start", "seated", "blocker", "wave", "heaviest chain"}}
	for i, p := range r.queue {
		blocker, mark := "-", ""
		if r.Blocker[i] > 0 {
			blocker = fmt.Sprint(r.Blocker[i])
		}
		if _, found := slices.BinarySearch(r.Chain, i+1); found {
			mark = "*"
		}
		rows = append(rows, []string{fmt.Sprint(i + 1), fmt.Sprint(p.Row), number(p.Time), number(r.Start[i]), number(r.Seated[i]), blocker, fmt.Sprint(r.Wave[i]), mark})
	}
	return append(rows, nil, []string{"boarding time: " + number(r.Total)})
}
