//go:build unix

package main

import (
	"errors"
	"fmt"
	"net/http"
	"os/exec"
	"strings"

	"terraform-provider-github-interactions/internal/testing/ghsim"
)

// trouble is what has gone wrong since the last apply, if anything.
type trouble string

const (
	// Every limit has ended, which GraphQL may give as NO_LIMIT or as null.
	lapsed       trouble = "lapsed"
	lapsedAsNull trouble = "lapsed, null"
	// Every request gets 503.
	outage trouble = "under 503"
)

func (t trouble) cause(github *ghsim.Server) {
	switch t {
	case lapsed, lapsedAsNull:
		github.SetBehavior(ghsim.Behavior{GraphQLNoLimitIsNull: t == lapsedAsNull})
		github.Advance(200 * day)
	case outage:
		github.AddFault(ghsim.Fault{Effect: ghsim.Fail(http.StatusServiceUnavailable, "Service Unavailable")})
	}
}

// checkPlan takes what "plan -detailed-exitcode" gave, and is nil if that is the
// right outcome.
func (t trouble) checkPlan(managed int, output string, err error) error {
	exit := new(exec.ExitError)
	switch {
	case t == "" && err != nil:
		return fmt.Errorf("the plan failed or has changes: %w", err)
	case t == outage && (err == nil || !strings.Contains(err.Error(), "GitHub is failing")):
		return errors.Join(errors.New("the plan did not report the outage"), err)
	case t != lapsed && t != lapsedAsNull:
		return nil
	case !errors.As(err, &exit) || exit.ExitCode() != 2 || !strings.Contains(output, fmt.Sprintf(" 0 to add, %d to change,", managed)):
		return errors.Join(errors.New("the plan does not renew every limit"), err)
	}
	return nil
}
