package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-github-interactions/internal/names"
)

// An entry of "names" may be written as "owner/name". Validation cannot check that owner,
// since the right one may come from the provider's configuration. So each type uses the
// functions in this file to check it later, once it knows the owner.

// parseGlob parses an entry of "names". If the owner is known, an entry that names another
// owner is an error.
func (v selectorValidator) parseGlob(text string) (names.Glob, error) {
	glob, err := names.ParseGlob(text)
	if err != nil || v.owner.IsZero() {
		return glob, err
	}
	written := names.OwnerOfGlob(text)
	if !written.IsZero() && !written.Equal(v.owner) {
		return names.Glob{}, fmt.Errorf(`"%s/%s" belongs to %[1]s, but only repositories of %[3]s can be selected here. `+
			`Remove the entry, or correct its owner`, written, glob, v.owner)
	}
	return glob, nil
}

// selectionUnder is [selectionModel.selection] for a known owner. An entry that names another
// owner gets an error, and is left out of the result.
func (m selectionModel) selectionUnder(owner names.Login, diags *diag.Diagnostics) (names.Selection, bool) {
	include, includeOK := selectorValidator{needsEntry: true, owner: owner}.parse(path.Root("include"), m.Include, diags)
	exclude, excludeOK := selectorValidator{owner: owner}.parse(path.Root("exclude"), m.Exclude, diags)
	return names.Selection{Include: include, Exclude: exclude}, includeOK && excludeOK
}

// checkOwners adds an error for each entry, in any block, that names another owner. It checks
// nothing while owner is zero, which is safe because Terraform plans again once the owner is
// known.
func (m *baselineModel) checkOwners(owner names.Login, diags *diag.Diagnostics) {
	m.selectionUnder(owner, diags)
	selectors := selectorValidator{owner: owner}
	selectors.parse(path.Root("step_down"), m.StepDown, diags)
	for i, element := range m.Stricter.Elements() {
		block, _ := element.(types.Object)
		selectors.parse(path.Root("stricter").AtListIndex(i), block, diags)
	}
}
