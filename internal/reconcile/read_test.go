package reconcile_test

import (
	"net/http"
	"reflect"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
	"terraform-provider-github-interactions/internal/testing/ghsim"
)

func TestReadThatFindsWhatStateExpectsCostsOneRequest(t *testing.T) {
	forEach(t, allSettings, func(t *testing.T, f *acctest.Instance, s setting) {
		t.Helper()
		applied := f.Apply(s.on(s.here)).State
		f.Advance(day)
		f.Plans(s.on(s.here), acctest.NoOp).Silent().Passes(f.Requested(s.request(http.MethodGet, s.here)))
		if !reflect.DeepEqual(f.State, applied) {
			t.Errorf("a read changed the state from %+v to %+v", applied, f.State)
		}
	})
}

func TestSettingFollowsARenameAndATransfer(t *testing.T) {
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		const renamed = "acme/site is now named acme/web"
		id := f.Apply(s.on("site")).State.Get("repository_id")
		f.RenameRepository("acme/site", "web")
		f.Plans(s.on("site"), acctest.NoOp).WarnedOnly(renamed)
		f.Apply(s.on("site").With(s.edit)).WarnedOnly(renamed).Passes(s.setOn(f, "acme/web", false))
		f.Apply(s.on("site")).Passes(s.setOn(f, "acme/web", true))

		f.Apply(s.on("web")).WarnedOnly(renamed).Wrote().Has(values{"repository_id": id})
		f.Plans(s.on("web"), acctest.NoOp).Silent()

		f.TransferRepository("acme/web", "octocat")
		f.Plans(s.on("web"), acctest.NoOp).WarnedOnly("now named octocat/web")
		f.Destroy().Silent().Wrote(s.lift("octocat/web"))
	})
}

func TestRenamedOrganizationIsFollowedByID(t *testing.T) {
	forEach(t, organizationSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		f.Apply(s.config).RenameOwner("acme", "apex")
		f.AddOrganization("acme")
		f.Apply(s.config).Warned("acme is now named apex").Wrote()
		f.Apply(s.config.With(s.edit)).Wrote(s.set("apex"))
		f.Apply(s.on("apex").With(s.edit)).Wrote().Has(values{"id": "apex"}).Destroy().Wrote(s.lift("apex"))
	})
}

func TestAppFollowsItsRenamedOrganization(t *testing.T) {
	forEach(t, []setting{limitSetting, organizationSettings[0]}, func(_ *testing.T, f *acctest.Instance, s setting) {
		f.UseApp("acme")
		renamed := "apex" + s.here[len("acme"):]
		f.Apply(s.on(s.here)).RenameOwner("acme", "apex")
		f.Setenv("GITHUB_OWNER", "apex")
		f.Apply(s.on(renamed)).Warned("is now named " + renamed).Wrote().Destroy().Wrote(s.lift(renamed))
	})
}

func TestRepositoryThatIsDeletedOrReplacedLeavesState(t *testing.T) {
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied := f.Apply(s.on("site")).State
		f.DeleteRepository("acme/site")
		f.Plans(s.on("site"), acctest.Create).WarnedOnly("acme/site is gone", "leaves state").Absent()

		f.AddRepository("acme/site")
		f.State = applied
		f.Plans(s.on("site"), acctest.Create).WarnedOnly("acme/site is now another repository").Absent()
	})
}

func TestNo404AloneIsTakenForADeletion(t *testing.T) {
	forEach(t, allSettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		kept := f.Apply(s.on(s.here)).State.Values
		tokens := []ghsim.Token{{Hidden: []string{"acme"}}}
		if s.endpoint != "" {
			tokens = append(tokens, ghsim.Token{LimitsHidden: true})
		}
		for _, token := range tokens {
			token.Value, token.User, token.Permissions = f.Token, "octocat", ghsim.AllPermissions()
			f.AddToken(token)
			f.Refresh().FailedOnce("Cannot see "+s.here, "Administration").Has(kept)
			f.TryUnrefreshed(s.on(s.here).With(s.edit)).FailedOnce("Cannot see " + s.here).Has(kept)
			f.TryUnrefreshed(nil).FailedOnce("Cannot see " + s.here).Has(kept)
		}
	})
}

func TestDeletionThatCannotBeCheckedKeepsState(t *testing.T) {
	f := newLimit(t)
	kept := f.Apply(keptOn).State.Values
	f.DeleteRepository("acme/site")
	for _, path := range []string{"/repos/acme/site", "/*/acme"} {
		f.AddFault(ghsim.Fault{Path: path, Effect: ghsim.BadGateway()})
		f.Refresh().FailedOnce("502").Has(kept).ClearFaults()
	}
}

func TestPrivateRepositoryIsWaitedOut(t *testing.T) {
	forEach(t, []setting{limitSetting, capSetting, listSetting, userSetting}, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied := f.Apply(s.on("site")).State
		f.SetPrivate("acme/site", true)
		f.Plans(s.on("site"), acctest.NoOp).WarnedOnly("acme/site is private")
		hidden := f.State
		f.Try(s.on("site").With(s.edit)).FailedOnce("acme/site is private", "public").Has(hidden.Values)
		f.Destroy().WarnedOnly("is private. If it is made public again")
		f.Try(s.on("site")).FailedOnce("acme/site is private").Absent()

		f.SetPrivate("acme/site", false)
		f.State = hidden
		f.Plans(s.on("site"), acctest.NoOp).Silent().Has(applied.Values)
	})
}

// GitHub documents 403 and 404 for a cap's endpoint too, and not which a private repository gets.
func TestAnyAPIErrorForACapMayMeanThatItIsPrivate(t *testing.T) {
	f := newLimit(t).Instance(acctest.RepositoryCap).Apply(capSetting.on("site"))
	f.SetPrivate("acme/site", true)
	for _, status := range []int{http.StatusNotFound, http.StatusForbidden} {
		f.AddFault(ghsim.Fault{Path: "/repos/acme/site" + capSetting.endpoint, Effect: ghsim.Fail(status, http.StatusText(status))})
		f.Plans(capSetting.on("site"), acctest.NoOp).WarnedOnly("acme/site is private").ClearFaults()
	}
}

func TestUnavailableRepositoryStopsNoPlanAndNoDestroy(t *testing.T) {
	t.Parallel()
	for says, befall := range map[string]func(*acctest.Instance){
		"blocked by GitHub":     func(f *acctest.Instance) { f.SetBlocked("acme/site", ghsim.Takedown) },
		"now belongs to globex": transferOutOfReach,
	} {
		t.Run(says, func(t *testing.T) {
			forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
				befall(f.Apply(s.on("site")))
				f.Advance(8 * day)
				// Anyone may read a public repository's policy, so only its write is refused.
				if f.Plans(s.on("site"), acctest.NoOp); s.typeName != acctest.Policy {
					f.WarnedOnly("acme/site is unavailable", says)
				}
				f.Destroy().WarnedOnly("What was set may remain", says)
			})
		})
	}
}

func TestDriftOfAnArchivedRepositoryPlansNoWrite(t *testing.T) {
	forEach(t, repositorySettings, func(_ *testing.T, f *acctest.Instance, s setting) {
		applied := f.Apply(s.on("site")).State
		f.Destroy().SetArchived("acme/site", true)
		f.State = applied
		f.Plans(s.on("site"), acctest.NoOp).WarnedOnly("acme/site is archived")
	})
}

func TestRepositoryIDThatWasTakenOutOfStateIsReadAgain(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	id := values{"repository_id": f.State.Get("repository_id")}
	f.State.Values["repository_id"] = nil
	f.Plans(keptOn, acctest.NoOp).Has(id)

	f.State.Values["repository_id"] = nil
	f.AddFault(ghsim.Fault{Count: 1, Effect: ghsim.Fail(http.StatusUnauthorized, "Bad credentials")})
	f.TryUnrefreshed(keptOn).FailedOnce("refused the token").Has(values{"repository_id": nil})
	f.TryUnrefreshed(keptOn).Silent().Wrote().Has(id)
}

func TestOutageFailsAPlanWithAFewErrorsAndChangesNoState(t *testing.T) {
	f := newLimit(t).Apply(keptOn)
	f.AddFault(ghsim.Fault{Effect: ghsim.Fail(http.StatusServiceUnavailable, "Service Unavailable")})
	run, failed := f.Start(), 0
	for range 50 {
		state, diags := run.Read(t.Context(), f.State)
		if failed += len(diags.Errors()); !reflect.DeepEqual(state, f.State) {
			t.Fatalf("state became %v", state)
		}
	}
	if failed != 20 {
		t.Errorf("%d reads gave an error, want the first 20", failed)
	}
}
