package live

import (
	"context"
	"crypto/rand"
	"fmt"
	"math"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/limit"
)

// Each probe reports whether GitHub shows its assumption's second reading.
// It starts with no limit in force.

func (r *scratch) deleteWithoutLimitIs404(ctx context.Context) (bool, error) {
	got, err := r.do(ctx, http.MethodDelete, r.limitPath(), nil)
	if err == nil && got.status != http.StatusNoContent && got.status != http.StatusNotFound {
		err = got.unexpected()
	}
	return got.status == http.StatusNotFound, err
}

func (r *scratch) versionsDiffer(ctx context.Context) (bool, error) {
	if _, _, err := r.setLimit(ctx, "one_day"); err != nil {
		return false, err
	}
	var current, old object
	if _, err := r.call(ctx, http.MethodGet, r.limitPath(), nil, &current); err != nil {
		return false, err
	}
	r.version = oldAPIVersion
	defer func() { r.version = apiVersion }()
	got, err := r.call(ctx, http.MethodGet, r.limitPath(), nil, &old)
	if got.status == http.StatusGone {
		err = unsettledError("version " + oldAPIVersion + " has ended")
	}
	return !reflect.DeepEqual(current, old), err
}

// readAtOnce lets the rest of a probe read without waiting for its writes to settle.
func (r *scratch) readAtOnce() (done func()) {
	r.hasty = true
	return func() { r.hasty = false }
}

func (r *scratch) limitReadIsStale(ctx context.Context) (bool, error) {
	defer r.readAtOnce()()
	if _, _, err := r.setLimit(ctx, "one_day"); err != nil {
		return false, err
	}
	held, err := r.limit(ctx)
	return held.Level == "", err
}

// sameLimitKeepsEnd needs no wait but the second between two writes.
func (r *scratch) sameLimitKeepsEnd(ctx context.Context) (bool, error) {
	first, before, err := r.setLimit(ctx, "one_day")
	if err != nil {
		return false, err
	}
	r.sleep(r.writeDelay)
	second, after, err := r.setLimit(ctx, "one_day")
	if err == nil && !after.After(before) {
		err = unsettledError("GitHub's clock did not move between the two writes")
	}
	return !second.ExpiresAt.After(first.ExpiresAt), err
}

func (r *scratch) monthIs30Days(ctx context.Context) (bool, error) {
	held, now, err := r.setLimit(ctx, "one_month")
	if err != nil {
		return false, err
	}
	days := int(math.Round(held.ExpiresAt.Sub(now).Hours() / 24))
	// A calendar month stops at the last day of a shorter one.
	calendar := daysIn(now.Year(), now.Month()) + min(0, daysIn(now.Year(), now.Month()+1)-now.Day())
	switch {
	case days != 30 && days != calendar:
		return false, fmt.Errorf("one_month from %s lasts %d days", now.Format(time.DateOnly), days)
	case calendar == 30:
		return false, unsettledError("a calendar month from today is 30 days too, so run again in another month")
	}
	return days == 30, nil
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

func (r *scratch) listsHaveProperties(ctx context.Context) (bool, error) {
	var repos []struct {
		Properties object `json:"custom_properties"`
	}
	got, err := r.call(ctx, http.MethodGet, "orgs/"+r.repository.Owner().String()+"/repos?per_page=1", nil, &repos)
	if got.status == http.StatusNotFound {
		err = unsettledError("only an organization's repositories have custom properties")
	}
	return len(repos) > 0 && repos[0].Properties != nil, err
}

func (r *scratch) capReadIsStale(ctx context.Context) (bool, error) {
	if err := r.saveCap(ctx); err != nil {
		return false, err
	}
	defer r.readAtOnce()()
	// Any other number will do, and the highest hinder nobody.
	most := limit.MaxCap
	if r.capBefore.Max == most {
		most--
	}
	if _, err := r.setCap(ctx, true, most); err != nil {
		return false, err
	}
	held, err := r.pullCap(ctx)
	return !held.Enabled || held.Max != most, err
}

func (r *scratch) includeDraftsOmitted(ctx context.Context) (bool, error) {
	held, err := r.pullCap(ctx)
	return held.IncludeDrafts == nil, err
}

func (r *scratch) disablingForgetsNumber(ctx context.Context) (bool, error) {
	if err := r.saveCap(ctx); err != nil {
		return false, err
	}
	if _, err := r.setCap(ctx, true, limit.MaxCap); err != nil {
		return false, err
	}
	held, err := r.setCap(ctx, false, 0)
	return held.Max != limit.MaxCap, err
}

func (r *scratch) unknownLoginIgnored(ctx context.Context) (bool, error) {
	// Nobody has registered 130 random bits.
	login := "nobody-" + strings.ToLower(rand.Text())
	got, err := r.addToBypassList(ctx, login)
	if got.status == http.StatusUnprocessableEntity {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	logins, err := r.bypassList(ctx)
	if slices.Contains(logins, login) {
		return false, fmt.Errorf("GitHub put the unknown login %s on the list", login)
	}
	return true, err
}

func (r *scratch) bypassListIsPaged(ctx context.Context) (bool, error) {
	logins, err := r.bypassList(ctx)
	if err == nil && len(logins) < 2 {
		// Two pages take two users. These are GitHub's mascots, not people.
		_, err = r.addToBypassList(ctx, "octocat", "hubot")
	}
	if err != nil {
		return false, err
	}
	logins, got, err := r.bypassPage(ctx, "per_page=1")
	if err == nil && len(logins) < 2 && !got.hasNextPage() {
		err = unsettledError("the list did not take two users, so add two and run again")
	}
	return got.hasNextPage(), err
}

// removalIgnored removes only a user whom the list did not have at the start.
func (r *scratch) removalIgnored(ctx context.Context) (bool, error) {
	const login = "octocat"
	if _, err := r.addToBypassList(ctx, login); err != nil {
		return false, err
	}
	logins, err := r.bypassList(ctx)
	if err != nil {
		return false, err
	}
	if slices.Contains(*r.bypassBefore, login) || !slices.Contains(logins, login) {
		return false, unsettledError(login + " was on the list already, or could not be added")
	}
	if _, err := r.call(ctx, http.MethodDelete, r.bypassPath(), object{"users": []string{login}}, nil); err != nil {
		return false, err
	}
	logins, err = r.bypassList(ctx)
	return slices.Contains(logins, login), err
}

func (r *scratch) addToBypassList(ctx context.Context, logins ...string) (response, error) {
	if err := r.saveBypassList(ctx); err != nil {
		return response{}, err
	}
	if len(*r.bypassBefore)+len(logins) > limit.MaxBypassUsers {
		return response{}, unsettledError("the bypass list is full, which gives 422 too")
	}
	return r.call(ctx, http.MethodPut, r.bypassPath(), object{"users": logins}, nil)
}
