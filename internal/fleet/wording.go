package fleet

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/reconcile"
)

// maxWeakenedNames bounds a list of the repositories that lose protection.
const maxWeakenedNames = 500

func warningIf(applies bool, warning reconcile.Warning) []reconcile.Warning {
	if !applies {
		return nil
	}
	return []reconcile.Warning{warning}
}

// firstEnd is when the first of the repositories' limits ends.
func firstEnd(repos []*ghclient.Listed) string {
	if len(repos) == 0 {
		return ""
	}
	return firstToEnd(repos).Limit.InForce.ExpiresAt.Format(time.RFC3339)
}

func firstToEnd(repos []*ghclient.Listed) *ghclient.Listed {
	return slices.MinFunc(repos, func(a, b *ghclient.Listed) int { return a.Limit.InForce.ExpiresAt.Compare(b.Limit.InForce.ExpiresAt) })
}

// namesOf lists the first few repositories, without their owner, and counts the rest.
func namesOf(repos []*ghclient.Listed) string { return names.Some(allNames(repos)) }

// FullNamesOf lists the first few repositories with their owner, and counts the rest.
func FullNamesOf(repos []*ghclient.Listed) string {
	all := make([]string, len(repos))
	for i, repo := range repos {
		all[i] = repo.Repository.String()
	}
	return names.Some(all)
}

// everyName is for repositories that lose protection. It lists far more than namesOf does,
// because a reader must be able to check them one by one.
func everyName(all []string) string {
	if len(all) <= maxWeakenedNames {
		return strings.Join(all, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(all[:maxWeakenedNames], ", "), len(all)-maxWeakenedNames)
}

// weakenedHeading ends the heading of a warning about lost protection. It names the first repository,
// because Terraform shows only one of the warnings that share a heading, and each must be seen.
func weakenedHeading(owner names.Login, all []string) string {
	switch len(all) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("1 repository of %s (%s)", owner, all[0])
	}
	return fmt.Sprintf("%s of %s (%s and more)", repositories(len(all)), owner, all[0])
}

// sentenceNaming completes the sentence that start begins with the count and the names of
// repositories that lose protection. It is empty if there are none.
func sentenceNaming(start string, owner names.Login, all []string) string {
	if len(all) == 0 {
		return ""
	}
	return fmt.Sprintf("%s %s of %s: %s.", start, repositories(len(all)), owner, everyName(all))
}

// paragraphs joins the texts that are not empty, with a blank line between them.
func paragraphs(texts ...string) string {
	return strings.Join(filter(texts, func(text string) bool { return text != "" }), "\n\n")
}

func allNames(repos []*ghclient.Listed) []string {
	all := make([]string, len(repos))
	for i, repo := range repos {
		all[i] = repo.Repository.Name()
	}
	slices.SortFunc(all, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return all
}

func repositories(count int) string {
	if count == 1 {
		return "1 repository"
	}
	return fmt.Sprintf("%d repositories", count)
}
