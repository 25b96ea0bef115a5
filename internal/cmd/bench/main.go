//go:build unix

// Command bench measures hours of protection over a simulated year, and large fleets.
// It drives the real provider against the simulator, for the fleets with a real
// Terraform CLI, and fails if a row is beyond its bounds.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"sync"
	"syscall"
)

func main() {
	if provider := os.Getenv(envProvider); provider != "" {
		os.Exit(standIn(provider))
	}

	var b bench
	// The global set has the flags of terraform-plugin-testing, which the year's driver links.
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	flags.StringVar(&b.provider, "provider", "", "absolute `path` of the provider's binary")
	flags.StringVar(&b.cli, "terraform", "terraform", "`path` of the Terraform or OpenTofu CLI")
	flags.IntVar(&b.runs, "runs", 1, "times to run each row, of which the median is printed")
	flags.Uint64Var(&b.seed, "seed", 1, "seed of the year's delays, dropped runs and lockdowns")
	only := flags.String("only", "", "measure only the rows whose \"work/mode\" or \"year/schedule/keeper\" matches this `regexp`")
	_ = flags.Parse(os.Args[1:]) // It exits on an error.

	if err := b.run(*only); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

type bench struct {
	provider, cli string
	runs          int
	seed          uint64
}

func (b bench) run(only string) error {
	filter, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if b.provider == "" || b.runs < 1 {
		return errors.New("-provider is needed, and -runs must be at least 1")
	}
	chosen := slices.DeleteFunc(allRows(), func(r row) bool { return !filter.MatchString(r.String()) })
	years := slices.DeleteFunc(yearRows(), func(r yearRow) bool { return !filter.MatchString(r.String()) })
	if len(chosen)+len(years) == 0 {
		return fmt.Errorf("no row matches %q", only)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	if len(years) > 0 {
		err = measureYears(ctx, years, b.seed)
		fmt.Println()
	}
	if len(chosen) > 0 {
		err = errors.Join(err, b.measureFleets(ctx, chosen))
	}
	return err
}

// measureFleets prints each row, and names those that failed or are beyond their bounds.
func (b bench) measureFleets(ctx context.Context, chosen []row) error {
	printHeading()
	var alone, together []row
	for _, r := range chosen {
		if r.mostlyWaits {
			together = append(together, r)
		} else {
			alone = append(alone, r)
		}
	}
	var measured []measurement
	for _, r := range alone {
		measured = append(measured, b.sideBySide(ctx, r)...)
	}
	if len(together) > 0 {
		fmt.Println("\nThese mostly wait, and run side by side:")
		measured = append(measured, b.sideBySide(ctx, together...)...)
	}
	return checkAll(measured)
}

// sideBySide measures rows at the same time, and then prints them.
func (b bench) sideBySide(ctx context.Context, rows ...row) []measurement {
	measured := make([]measurement, len(rows))
	var running sync.WaitGroup
	for i, r := range rows {
		running.Go(func() {
			measured[i].row = r
			measured[i].result, measured[i].err = b.median(ctx, r.job)
		})
	}
	running.Wait()
	for _, m := range measured {
		m.print()
	}
	return measured
}

// median returns the run that took the median time.
func (b bench) median(ctx context.Context, j job) (result, error) {
	results := make([]result, b.runs)
	for i := range results {
		var err error
		if results[i], err = b.measure(ctx, j); err != nil {
			return result{}, err
		}
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.elapsed, b.elapsed) })
	return results[len(results)/2], nil
}
