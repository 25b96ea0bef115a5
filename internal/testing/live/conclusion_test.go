package live

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEachAssumptionThatAProbeCanRefuteSaysWhatToChangeInFilesThatExist(t *testing.T) {
	for _, a := range assumptions {
		if a.probe == nil || a.either {
			continue
		}
		paths := regexp.MustCompile(`internal/[\w/]+(?:\.go)?`).FindAllString(whatToChange([]finding{{assumption: a, isOn: true}}, nil, nil), -1)
		if len(paths) == 0 {
			t.Errorf("%q names no place to change", a.subject)
		}
		for _, path := range paths {
			if _, err := os.Stat("../../../" + path); err != nil {
				t.Errorf("%q: %v", a.subject, err)
			}
		}
	}
}

func TestNothingIsToChangeOnlyIfNothingFailed(t *testing.T) {
	failure := errors.New("out of order")
	for want, got := range map[string]string{
		"all 2 findings. The 1 that": whatToChange([]finding{{}, {assumption: assumption{either: true}, isOn: true}, {err: errNoMutation}}, nil, nil),
		"fits neither reading":       whatToChange([]finding{{err: failure}}, nil, nil),
		"The single limit failed":    whatToChange(nil, &step{resource: singleLimit}, failure),
		"could not be set up":        whatToChange(nil, nil, failure),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in %q", want, got)
		}
	}
}
