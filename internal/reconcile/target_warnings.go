package reconcile

import (
	"errors"
	"fmt"

	"terraform-provider-github-interactions/internal/ghclient"
)

func lossWarning(target ghclient.Target, err error, consequence string) Warning {
	summary := fmt.Sprintf("Repository %s is gone", target)
	cause := "GitHub shows its owner but not the repository: it was deleted, or made private and hidden from these credentials."
	if errors.Is(err, ghclient.ErrReplaced) {
		summary = fmt.Sprintf("%s is now another %s", target, target.Origin())
		cause = fmt.Sprintf("The %[1]s in state was renamed, transferred or deleted, and another has taken its name. "+
			`If it still exists, set %[1]q to its new name.`, target.Origin())
	}
	return Warning{About: AboutTarget, Summary: summary, Detail: cause + " " + consequence}
}

func privacyWarning(s Setting, target ghclient.Target) Warning {
	return Warning{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Repository %s is private", target),
		Detail: fmt.Sprintf("GitHub neither shows nor enforces the %s of a private repository, so no drift is planned. "+
			"Apply as soon as it is public again, or remove it from the configuration.", s.noun),
	}
}

func renameWarning(old ghclient.Target, resolved *ghclient.Resolved) []Warning {
	if resolved == nil || ghclient.SameName(old, resolved.Target()) {
		return nil
	}
	return []Warning{{
		About:   AboutTarget,
		Summary: fmt.Sprintf("%s is now named %s", old, resolved.Target()),
		Detail: fmt.Sprintf("The provider follows the %s, but only until another takes the old name. Change the configuration to name %s. "+
			"That edit writes nothing to GitHub.", old.Origin(), resolved.Target()),
	}}
}

func unavailabilityWarning(s Setting, target ghclient.Target, err error) Warning {
	return Warning{
		About:   AboutTarget,
		Summary: fmt.Sprintf("Repository %s is unavailable", target),
		Detail: fmt.Sprintf("%s %s No change to its %s is planned until that ends. If it is to stay so, remove it from the configuration.",
			target, whyUnavailable(err), s.noun),
	}
}

// whyUnavailable completes a sentence that starts with the repository's name.
func whyUnavailable(err error) string {
	switch newOwner := ghclient.Details(err).Login; {
	case errors.Is(err, ghclient.ErrArchived):
		return "is archived, so it is read-only."
	case errors.Is(err, ghclient.ErrBlocked):
		return "is blocked by GitHub" + ghclient.Evidence(err) + "."
	case newOwner != "":
		return fmt.Sprintf("now belongs to %s, where these credentials cannot administer it%s.", newOwner, ghclient.Evidence(err))
	}
	return "was renamed or transferred, and these credentials cannot see it there" + ghclient.Evidence(err) + "."
}
