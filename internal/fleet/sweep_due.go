package fleet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

// dueOf returns the changes that are still to be made, by repository name, as state holds them.
func dueOf(tasks []*task) map[string]limit.Change {
	due := map[string]limit.Change{}
	for _, t := range filter(tasks, (*task).unfinished) {
		due[t.repo.Repository.Name()] = t.planned
	}
	return due
}

// tasksOf is the reverse of dueOf. The sweep reads each repository by its name.
func tasksOf(owner names.Login, due map[string]limit.Change) (tasks []*task) {
	for _, name := range slices.Sorted(maps.Keys(due)) {
		tasks = append(tasks, &task{repo: &ghclient.Listed{Repository: names.Reported(owner, name)}, planned: due[name]})
	}
	return tasks
}

// namesDue returns, in order, the names of the repositories whose change is one that wanted picks.
func namesDue(due map[string]limit.Change, wanted func(limit.Change) bool) []string {
	return filter(slices.Sorted(maps.Keys(due)), func(name string) bool { return wanted(due[name]) })
}

// needing returns the repositories that need one of these changes.
func needing(tasks []*task, changes ...limit.Change) []*ghclient.Listed {
	return reposOf(filter(tasks, func(t *task) bool { return slices.Contains(changes, t.planned) }))
}

// previewOf counts the repositories that need each change, and names the first few.
func previewOf(tasks []*task, changes []limit.Change) string {
	var lines strings.Builder
	for _, change := range changes {
		if repos := needing(tasks, change); len(repos) > 0 {
			fmt.Fprintf(&lines, "  %s (%d): %s\n", change, len(repos), namesOf(repos))
		}
	}
	return "When they were last listed, these repositories needed a change:\n\n" + lines.String() + "\nAn apply also protects any other repository that needs it by then."
}

// notKnownYet and notListed give the two reasons why a create or an edit may have no preview.
const notKnownYet = "An argument of this resource or of the provider will only be known during apply."

func notListed(owner names.Login, err error) string {
	return fmt.Sprintf("The repositories of %s could not be listed: %v%s.", owner, ghclient.Details(err).Kind, ghclient.Evidence(err))
}
