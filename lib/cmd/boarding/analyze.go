package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/slowfirst/boarding/data"
	"github.com/slowfirst/boarding/lib/luggage"
	"github.com/slowfirst/boarding/lib/report"
)

type analyzeCommand struct {
	File     *string  `arg:"" optional:"" help:"CSV, TSV or xlsx file of aisle-clearing times (default: a reconstruction from the paper's Table 2)."`
	Out      []string `sep:"none" placeholder:"FILE" help:"Write a report (.html) or the results (.csv, .json). May be repeated."`
	Template bool     `help:"Print a CSV template for collecting data, and stop."`

	Time    string `group:"Reading" placeholder:"COLUMN" help:"Column of the times."`
	Start   string `group:"Reading" placeholder:"COLUMN" help:"Column of start times, to use with an end instead."`
	End     string `group:"Reading" placeholder:"COLUMN" help:"Column of end times."`
	Items   string `group:"Reading" placeholder:"COLUMN" help:"Column of the numbers of items, or none."`
	By      string `group:"Reading" placeholder:"COLUMN" help:"Split on this column instead of the items."`
	Count   string `group:"Reading" placeholder:"COLUMN" help:"Column of how many passengers each row stands for, or none."`
	Unit    string `group:"Reading" help:"Unit of the times, if the header has none."`
	Decimal string `group:"Reading" placeholder:"MARK" help:"Decimal mark, . or , for numbers like 1,234."`
	Sheet   string `group:"Reading" placeholder:"NAME" help:"Sheet of a workbook."`

	Passengers int     `group:"Cabin" default:"240" help:"Passengers on the plane."`
	Seats      int     `group:"Cabin" default:"6" help:"Seats in a row."`
	Congestion float64 `group:"Cabin" default:"4" help:"Length of the queue over that of the aisle."`

	Precision float64 `group:"Effort" default:"0.002" help:"Relative standard error of each τ."`
	Runs      int     `group:"Effort" default:"10000" help:"Simulated boardings for each split and policy."`
	Resamples int     `group:"Effort" default:"2000" help:"Bootstrap resamples."`

	jsonFlag
	randomFlags
}

func (c *analyzeCommand) Run(ctx context.Context, out *console) error {
	if c.Template {
		template, err := data.Files.ReadFile("luggage-template.csv")
		if err == nil {
			_, err = out.Stdout.Write(template)
		}
		return err
	}
	// The library would take a zero for its default.
	if c.Precision == 0 || c.Runs == 0 || c.Resamples == 0 || c.Passengers == 0 {
		return errors.New("passengers, precision, runs and resamples must be more than 0")
	}
	sample, err := c.sample(ctx)
	if err != nil {
		return err
	}
	for _, path := range c.Out {
		if err := report.CheckPath(path, sample); err != nil {
			return err
		}
	}
	analysis, err := luggage.Analyze(ctx, sample, luggage.Options{
		Cabin:     luggage.Cabin{Passengers: c.Passengers, Seats: c.Seats, Congestion: c.Congestion},
		Precision: c.Precision, Runs: c.Runs, Resamples: c.Resamples, Seed: c.Seed, Workers: c.Workers,
	})
	if err != nil {
		return err
	}
	// Printing comes first, so that a file that cannot be written loses nothing.
	printed := []byte(report.Text(analysis))
	if c.JSON {
		if printed, err = report.JSON(analysis); err != nil {
			return err
		}
	}
	if _, err := out.Stdout.Write(printed); err != nil {
		return err
	}
	for _, path := range c.Out {
		if err := report.Save(path, analysis); err != nil {
			return err
		}
		fmt.Fprintln(out.Stderr, "Wrote", path)
	}
	return nil
}

func (c *analyzeCommand) sample(ctx context.Context) (luggage.Sample, error) {
	format := luggage.Format{Time: c.Time, Start: c.Start, End: c.End, Items: c.Items, By: c.By,
		Count: c.Count, Unit: c.Unit, Decimal: c.Decimal, Sheet: c.Sheet}
	switch {
	case c.File != nil:
		return luggage.Read(ctx, *c.File, format)
	case format != luggage.Format{}:
		return luggage.Sample{}, errors.New("the options for reading need a file")
	}
	return luggage.Reconstructed(), nil
}
