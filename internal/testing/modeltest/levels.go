package modeltest

import (
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// Levels run from weakest to strictest.
var Levels = []ghsim.Level{ghsim.ExistingUsers, ghsim.ContributorsOnly, ghsim.CollaboratorsOnly}

// Expiries run from shortest to longest.
var Expiries = []ghsim.Expiry{ghsim.OneDay, ghsim.ThreeDays, ghsim.OneWeek, ghsim.OneMonth, ghsim.SixMonths}

// Below reports whether a is weaker than b. No limit is the weakest.
func Below(a, b ghsim.Level) bool { return slices.Index(Levels, a) < slices.Index(Levels, b) }

// Terms returns what the body of a REST write asks for. A lift has neither.
func Terms(body string) (ghsim.Level, ghsim.Expiry) {
	return named(body, Levels), named(body, Expiries)
}

func named[T ~string](body string, values []T) T {
	for _, value := range values {
		if strings.Contains(body, string(value)) {
			return value
		}
	}
	return ""
}
