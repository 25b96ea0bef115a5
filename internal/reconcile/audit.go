package reconcile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
)

// auditChunk bounds the REST reads that a search makes beyond its last result.
const auditChunk = 100

// Audit is what was found among an owner's public repositories.
type Audit struct {
	// Read are those whose limit is known.
	Read []ghclient.Listed
	// Refused are those whose limit the credentials may not read.
	Refused []ghclient.Listed
	// Undecided are those whose selection depends on a topic or a property that
	// could not be read.
	Undecided []ghclient.Listed

	blocked []ghclient.Listed
}

// Audit reads the limit in force on each selected repository of an owner.
func (r *Run) Audit(ctx context.Context, owner names.Login, selection names.Selection, includeArchived bool) (Audit, []Notice, error) {
	selectable := func(repo ghclient.Listed) bool { return !repo.Archived || includeArchived }
	match := func(repo ghclient.Listed) names.Match {
		if !selectable(repo) {
			return names.Mismatched
		}
		return selection.Match(repo.Repository, repo.Traits)
	}
	listed, err := r.Client.ListRepositories(ctx, owner, selection.Needs())
	if err != nil {
		return Audit{}, nil, listingFailure(owner, err)
	}

	// A repository by itself may show what the listing did not, or prove to be blocked.
	var decided, doubtful []ghclient.Listed
	for _, repo := range listed {
		if match(repo) == names.Undecided && !repo.Blocked {
			doubtful = append(doubtful, repo)
		} else {
			decided = append(decided, repo)
		}
	}
	if err := r.Client.Reread(ctx, doubtful, selection.Needs()); err != nil {
		return Audit{}, nil, listingFailure(owner, err)
	}
	listed = slices.Concat(decided, doubtful)
	if err := r.Client.ReadLimits(ctx, listed, func(repo ghclient.Listed) bool { return match(repo) == names.Matched }); err != nil {
		return Audit{}, nil, listingFailure(owner, err)
	}

	var audit Audit
	for _, repo := range listed {
		// Only a lack of access may be allowed, since that does not pass by itself.
		if errors.Is(repo.Refusal, ghclient.ErrServerFailing) {
			return Audit{}, nil, InteractionLimit.Failure("read", repo.Pin().Target, false, repo.Refusal)
		}
		audit.add(repo, match(repo))
	}
	return audit, append(audit.noticeOfBlocked(owner), noticeOfUnmatched(owner, listed, selectable, selection.Include)...), nil
}

// FindLimits returns an audit whose Read are the first repositories, by name,
// that have a limit of their own. It stops once it has most.
func (r *Run) FindLimits(ctx context.Context, owner names.Login, most int) (Audit, []Notice, error) {
	listed, err := r.Client.ListRepositories(ctx, owner, names.Needs{})
	if err != nil {
		return Audit{}, nil, listingFailure(owner, err)
	}
	var (
		audit  Audit
		hidden []Notice
	)
	for chunk := range slices.Chunk(listed, auditChunk) {
		if err := r.Client.ReadLimits(ctx, chunk, func(ghclient.Listed) bool { return true }); err != nil {
			return Audit{}, nil, listingFailure(owner, err)
		}
		for _, repo := range chunk {
			audit.add(repo, names.Matched)
			if repo.Limit.Inherited {
				hidden = []Notice{{
					Summary: fmt.Sprintf("The limit of %s hides its repositories' own", owner),
					Detail:  fmt.Sprintf("The owner's limit is %s. Query again after it ends.", repo.Limit.InForce),
				}}
			}
		}
		audit.Read = slices.DeleteFunc(audit.Read, func(repo ghclient.Listed) bool { return repo.Limit.Own().IsZero() })
		if len(audit.Read) >= most {
			audit.Read = audit.Read[:most]
			break
		}
	}
	return audit, append(hidden, audit.noticeOfBlocked(owner)...), nil
}

func (a *Audit) add(repo ghclient.Listed, match names.Match) {
	switch {
	case repo.Gone || match == names.Mismatched:
	case repo.Blocked:
		a.blocked = append(a.blocked, repo)
	case match == names.Undecided:
		a.Undecided = append(a.Undecided, repo)
	case repo.Reading == ghclient.LimitKnown:
		a.Read = append(a.Read, repo)
	default:
		a.Refused = append(a.Refused, repo)
	}
}

func (a *Audit) noticeOfBlocked(owner names.Login) []Notice {
	if len(a.blocked) == 0 {
		return nil
	}
	return []Notice{{
		Summary: fmt.Sprintf("Blocked repositories of %s are left out", owner),
		Detail: fmt.Sprintf("GitHub has blocked %s, as it does after a takedown, and shows no limit there. "+
			`In an audit, name them in "exclude" to end this warning.`, SomeOf(a.blocked)),
	}}
}

// SomeOf names the first few repositories for a reader, and counts the rest.
func SomeOf(repos []ghclient.Listed) string {
	all := make([]string, len(repos))
	for i, repo := range repos {
		all[i] = repo.Repository.String()
	}
	return names.Some(all)
}

func listingFailure(owner names.Login, err error) error {
	return &RequestError{Verb: "read", Noun: "repositories' limits", Target: ghclient.Organization{Login: owner}, Err: err}
}
