package live

import (
	"context"
	"errors"
	"fmt"
)

// An assumption is something that GitHub does not document.
type assumption struct {
	subject string
	// toggle is the field of ghsim.Behavior that chooses the reading, if any.
	toggle string
	// off and on are the two readings.
	off, on string
	// either is set if the project favors neither. Otherwise it assumes off.
	either bool
	// change says what to do if a probe finds the reading that is not assumed.
	change string

	probe func(*scratch, context.Context) (on bool, err error)
	// needs is what it would take to settle an assumption that has no probe.
	needs string
}

const (
	sameEnd       = "is the end in later reads, to within the provider's tolerance"
	otherEnd      = "differs from the end in later reads"
	changeForEnds = "A resource takes its own limit for someone else's, and will not lower or lift it. " +
		"Widen the tolerance of Limit.Equal, in internal/limit, to cover what was measured."
)

var assumptions = []assumption{
	{
		subject: "DELETE with no limit",
		off:     "204", on: "404", probe: (*scratch).deleteWithoutLimitIs404,
		change: "A destroy fails where the limit has just ended. Have LiftLimit, in internal/ghclient/limits.go, " +
			"take a 404 for success once a read shows no limit.",
	},
	{
		subject: "A limit under API version " + apiVersion,
		off:     "reads as under " + oldAPIVersion, on: "reads otherwise", probe: (*scratch).versionsDiffer,
		change: "Compare the two responses, and have decodeLimit, in internal/ghclient/limits.go, read the newer one.",
	},
	{
		subject: "A limit read just after a write", toggle: "ReadLag", either: true,
		off: "fresh (in one try)", on: "stale", probe: (*scratch).limitReadIsStale,
	},
	{
		subject: "PUT of the limit in force",
		off:     "restarts its clock", on: "keeps its end", probe: (*scratch).sameLimitKeepsEnd,
		change: "No renewal works, so do not release. Find a write that restarts the clock with no gap, " +
			"such as the mutation or a stricter level first, and send it from SetLimit in internal/ghclient/limits.go.",
	},
	{
		subject: "The end that a PUT returns",
		off:     sameEnd, on: otherEnd, probe: (*scratch).endOfPutDrifts,
		change: changeForEnds,
	},
	{
		subject: "The length of one_month",
		off:     "a calendar month", on: "30 days", probe: (*scratch).monthIs30Days,
		change: "Give one_month 30 days in internal/limit and in internal/testing/ghsim/limits.go.",
	},
	{
		subject: "No limit, in GraphQL", toggle: "GraphQLNoLimitIsNull", either: true,
		off: "NO_LIMIT", on: "null", probe: (*scratch).noLimitIsNull,
	},
	{
		subject: "Forks and topics, in GraphQL",
		off:     "readable", on: "an error", probe: (*scratch).selectorFieldsRefused,
		change: "Selecting by topic then goes through REST, which is slower. Correct the fields that " +
			"internal/ghclient/graphql_repository.go asks for.",
	},
	{
		subject: "A custom property that is not set, in GraphQL",
		off:     "a NOT_FOUND error at that field", on: "null with no error", probe: (*scratch).unsetPropertyIsNull,
		change: "The provider reads both as no value. Have internal/testing/ghsim/graphrepository.go give null.",
	},
	{
		subject: "custom_properties in a REST list", toggle: "ListsHaveProperties", either: true,
		off: "left out", on: "in the response", probe: (*scratch).listsHaveProperties,
	},
	{
		subject: "The mutation that sets a limit", toggle: "LimitMutationRefused",
		off: "works", on: "is refused, though REST accepts", probe: (*scratch).limitMutationRefused,
		change: "The provider falls back to REST, at a request for each repository. Make false the default of " +
			`bulk_writes in internal/provider/provider_inputs.go, and run "make bench" again.`,
	},
	// The next three go by what that one found.
	{
		subject: "The end that a mutation returns",
		off:     sameEnd, on: otherEnd, probe: (*scratch).endOfMutationDrifts,
		change: changeForEnds + " Until then, bulk_writes = false keeps a baseline's writes to REST.",
	},
	{
		subject: "A batch of 20 mutations", toggle: "MutationsStopAfter", either: true,
		off: "works", on: "stops partway", probe: (*scratch).batchStopsPartway,
	},
	{
		subject: "A mutation to NO_LIMIT",
		off:     "lifts the limit", on: "leaves it", probe: (*scratch).noLimitIgnored,
		change: "A baseline cannot lift in bulk. Send each lift through WriteAlone, in internal/ghclient/bulk_write.go.",
	},
	{
		subject: "The mutation that sets the contribution policy",
		off:     "sets both fields", on: "leaves one or both", probe: (*scratch).policyUpdateIgnored,
		change: "The policy resources fail on such a field. Check that the setting is in the repository's " +
			"settings on GitHub, and compare the input in internal/ghclient/policy.go with GitHub's schema.",
	},
	{
		subject: "A cap's include_drafts", toggle: "IncludeDraftsOmitted", either: true,
		off: "in the response", on: "left out", probe: (*scratch).includeDraftsOmitted,
	},
	{
		subject: "A cap read just after a write", toggle: "ReadLag", either: true,
		off: "fresh (in one try)", on: "stale", probe: (*scratch).capReadIsStale,
	},
	{
		subject: "Disabling a cap",
		off:     "keeps its number", on: "forgets its number", probe: (*scratch).disablingForgetsNumber,
		change: `Have internal/testing/ghsim/caps.go forget the number, and fix what then fails in "make test".`,
	},
	{
		subject: "An unknown login in the bypass list",
		off:     "422", on: "silently left out", probe: (*scratch).unknownLoginIgnored,
		change: "The provider names that login after waiting for the list to show it. Have " +
			"internal/testing/ghsim/bypasslist.go leave it out, and delete the look-ups in internal/reconcile/bypass.go.",
	},
	{
		subject: "The bypass list", either: true,
		off: "not paged (it ignores per_page)", on: "paged with Link", probe: (*scratch).bypassListIsPaged,
	},
	{
		subject: "A removal from the bypass list",
		off:     "takes effect", on: "is accepted and ignored", probe: (*scratch).removalIgnored,
		change: "Every removal fails with an error. Compare the request in internal/ghclient/bypass.go with " +
			"GitHub's description of the endpoint.",
	},
	{
		subject: "DELETE on an owner with no limit", toggle: "OwnerDeleteLiftsRepositories", either: true,
		off: "does nothing", on: "lifts its repositories' limits", needs: "a write to the owner, which may reach all its repositories",
	},
	{
		subject: "A mutation under the owner's limit",
		off:     "an error", on: "succeeds and changes nothing", needs: "a limit on the owner",
	},
	{
		subject: "A disabled cap, under an organization's",
		off:     "may not inherit again", on: "inherits again", needs: "a cap on the organization, and pull requests from another account",
	},
	{
		subject: "The old paths of a renamed owner's repositories",
		off:     "redirect", on: "404", needs: "a rename of the owner",
	},
	{
		subject: "The limit of a repository that the token may not administer",
		off:     "403", on: "404", needs: "someone else's repository",
	},
	{
		subject: "A blocked repository, in lists and in GraphQL",
		off:     "disabled", on: "as usual, or null", needs: "a repository that GitHub has blocked",
	},
	{
		subject: "A new repository", toggle: "NewRepositoryLag", either: true,
		off: "is found at once", on: "is 404 for some seconds", needs: "creating one",
	},
	{
		subject: "A new installation token", toggle: "NewTokenLag", either: true,
		off: "works at once", on: "is refused for some seconds", needs: "an App",
	},
	{
		subject: "The status with which a new installation token is refused", toggle: "NewTokenIs403", either: true,
		off: "401", on: "403", needs: "an App",
	},
	{
		subject: "A private repository, to a new installation token", either: true,
		off: "is found at once", on: "is 404 for some seconds", needs: "an App and a private repository",
	},
	{
		subject: "A classic token that lacks a scope", either: true,
		off: "403 with X-Accepted-OAuth-Scopes", on: "404 with it", needs: "such a token",
	},
	{
		subject: "A repository's own limit, after its owner's ends",
		off:     "is gone", on: "returns", needs: "a limit on the owner, which overwrites those of all its repositories",
	},
	{
		subject: "A write to an archived repository",
		off:     "accepted", on: "403", needs: "an archived repository",
	},
	{
		subject: "A write to a private repository",
		off:     "405, as a read is", needs: "a private repository",
	},
	{
		subject: "A renamed repository's limit",
		off:     "301 for a read, 307 for a write", needs: "a rename",
	},
	{
		subject: "A user with no limit", toggle: "UserWithoutLimitIs204", either: true,
		off: "200 with {}", on: "204", needs: "access to the user's own settings",
	},
	{
		subject: "A token that lacks SAML authorization", toggle: "SAMLIs404", either: true,
		off: "403 with X-GitHub-SSO", on: "404", needs: "such a token",
	},
	{
		subject: "GraphQL's error for a spent quota", toggle: "GraphQLRateLimitedType", either: true,
		off: "RATE_LIMIT", on: "RATE_LIMITED", needs: "spending the token's quota",
	},
	{
		subject: "A secondary rate limit, in GraphQL", toggle: "GraphQLSecondaryLimitIs200", either: true,
		off: "403", on: "200 with an error", needs: "meeting that limit",
	},
	{
		subject: "A GraphQL request that is too heavy", toggle: "HeavyTimesOutAs", either: true,
		off: "partial data", on: "502 or 504", needs: "overloading GitHub",
	},
	{
		subject: "These writes, under the rate limit on creating content", toggle: "WritesAreContent", either: true,
		off: "do not count", on: "count", needs: "hundreds of writes",
	},
}

// unsettledError is why a probe cannot tell the readings apart. It fails no run.
type unsettledError string

func (e unsettledError) Error() string { return string(e) }

type finding struct {
	assumption
	isOn     bool
	measured string
	err      error
}

func (f finding) unsettled() bool { return errors.As(f.err, new(unsettledError)) }

// probe fails for a response that fits neither reading, but tries every probe.
func (r *scratch) probe(ctx context.Context) (findings []finding, failures error) {
	r.printf("\nProbing what the project assumes of GitHub.\n")
	for _, a := range assumptions {
		f := finding{assumption: a}
		if a.probe == nil {
			f.err = unsettledError("it takes " + a.needs)
		} else if f.err = r.liftLimit(ctx); f.err == nil {
			r.measured = ""
			f.isOn, f.err = a.probe(r, ctx)
			f.measured = r.measured
		}
		if ctx.Err() != nil {
			return findings, ctx.Err()
		}
		if f.err != nil && !f.unsettled() {
			failures = errors.Join(failures, fmt.Errorf("probing %q: %w", a.subject, f.err))
		}
		findings = append(findings, f)
	}
	return findings, failures
}

func (r *scratch) report(findings []finding) {
	for _, f := range findings {
		r.printf("\n%s\n  assumed:   %s\n", f.subject, f.assumed())
		switch {
		case f.unsettled():
			r.printf("  unsettled: %s\n", f.err)
		case f.err != nil:
			r.printf("  FAILED:    %s\n", f.err)
		default:
			r.printf("  found:     %s\n", f.found())
		}
		if f.measured != "" {
			r.printf("  measured:  %s\n", f.measured)
		}
		if f.toggle != "" {
			r.printf("  simulator: Behavior.%s\n", f.toggle)
		}
	}
}

func (a assumption) assumed() string {
	if a.either {
		return a.off + ", or " + a.on
	}
	return a.off
}

func (f finding) found() string {
	switch {
	case !f.isOn:
		return f.off
	case f.either:
		return f.on
	}
	return f.on + " (NOT AS ASSUMED)"
}
