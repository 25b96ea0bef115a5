//go:build unix

package main

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestARowBeyondItsBoundsFailsTheRun(t *testing.T) {
	t.Parallel()
	rows := allRows()
	measure := func(name string, r result, err error) measurement {
		return measurement{rows[slices.IndexFunc(rows, func(r row) bool { return r.String() == name })], r, err}
	}
	// Scaled up, this takes 2,400 seconds.
	singleRenewal := measure("renewal/single resources", result{elapsed: 120 * time.Second}, nil)
	if err := checkAll([]measurement{singleRenewal, measure("renewal/baseline", result{requests: 210, elapsed: 200 * time.Second}, nil)}); err != nil {
		t.Errorf("a row at its bounds gives %v", err)
	}
	for want, m := range map[string]measurement{
		"requests: 26":            measure("empty plan, rare property/baseline", result{requests: 26}, nil),
		"bytes of output: 5001":   measure("first apply/policies", result{output: 5001}, nil),
		"bytes of memory":         measure("empty plan of 20000/baseline", result{usage: usage{PeakBytes: 101e6}}, nil),
		"time: 3m0s":              measure("plan under 503/single resources", result{elapsed: 3 * time.Minute}, nil),
		"10.0 times faster":       measure("renewal/baseline", result{elapsed: 240 * time.Second}, nil),
		"audit/audit: it crashed": measure("audit/audit", result{}, errors.New("it crashed")),
	} {
		if err := checkAll([]measurement{singleRenewal, m}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q in it", m.row, err, want)
		}
	}
}
