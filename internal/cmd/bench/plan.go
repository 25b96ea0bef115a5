//go:build unix

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"terraform-provider-github-interactions/internal/testing/ghsim"
	"terraform-provider-github-interactions/internal/testing/tfcli"
)

const owner = "acme"

// planJob is a plan of single resources, or of an audit, on an owner whose repositories all have a limit.
type planJob struct {
	managed, total int
	mode           mode
	// audit reads them all with the data source, and manages none.
	audit   bool
	trouble trouble
}

func (j planJob) prepare(ctx context.Context, github *ghsim.Server, w *tfcli.Workspace) ([]string, error) {
	managed := limitedRepositories(github, j.total)[:j.managed]
	configuration := singleResources(j.mode, managed)
	if j.audit {
		configuration = providerBlock(j.mode) + fmt.Sprintf(auditBlock, j.total)
	}
	if err := initialize(ctx, w, configuration); err != nil {
		return nil, err
	}
	j.trouble.cause(github)
	return []string{"plan", "-detailed-exitcode", "-no-color"}, writeState(w, j.mode, managed)
}

func (j planJob) check(_ *ghsim.Server, output string, err error) error {
	return j.trouble.checkPlan(j.managed, output, err)
}

func addRepositories(github *ghsim.Server, total int) []ghsim.Repository {
	for i := range total {
		github.AddRepository(fmt.Sprintf("%s/repo-%05d", owner, i))
	}
	return github.Repositories(owner)
}

// limitedRepositories returns them shuffled, so that the first few are scattered among the rest.
func limitedRepositories(github *ghsim.Server, total int) []ghsim.Repository {
	all := addRepositories(github, total)
	for i, repo := range all {
		all[i].OwnLimit = github.SetLimit(repo.FullName(), ghsim.ContributorsOnly, ghsim.SixMonths)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] }) //nolint:gosec // Runs must repeat.
	return all
}

const providerBlocks = `
terraform {
  required_providers {
    github = { source = %q }
  }
}

provider "github" {
  owner      = %q
  bulk_reads = %t
}
`

const auditBlock = `
data "github_repository_interaction_limits" "all" {
  lifecycle {
    postcondition {
      condition     = length([for r in self.repositories : r if r.active]) == %d
      error_message = "The audit missed a limit."
    }
  }
}
`

const limitBlock = `
resource "github_repository_interaction_limit" "fleet" {
  for_each     = local.fleet
  repository   = each.key
  limit        = each.value
  expiry       = "six_months"
  renew_before = "30d"
}
`

const terraformDataBlock = `
resource "terraform_data" "fleet" {
  for_each = local.fleet
  input    = each.value
}
`

func providerBlock(m mode) string {
	return fmt.Sprintf(providerBlocks, tfcli.Source, owner, m != noBulkReads)
}

func singleResources(m mode, managed []ghsim.Repository) string {
	// Terraform plans a for_each over a map far faster than one over a set.
	var fleet strings.Builder
	for _, repo := range managed {
		fmt.Fprintf(&fleet, "    %q = %q\n", repo.Name, ghsim.ContributorsOnly)
	}
	locals := "locals {\n  fleet = {\n" + fleet.String() + "  }\n}\n"
	if m == terraformData {
		return locals + terraformDataBlock
	}
	return providerBlock(m) + locals + limitBlock
}

// writeState writes what an apply would have left. That saves a first apply of
// minutes, and the plan that must then be empty proves it right.
func writeState(w *tfcli.Workspace, m mode, managed []ghsim.Repository) error {
	type object = map[string]any
	instances := make([]object, len(managed))
	for i, repo := range managed {
		level, end := repo.OwnLimit.Level, repo.OwnLimit.ExpiresAt.UTC().Format(time.RFC3339)
		attributes := object{
			"id": repo.FullName(), "repository": repo.Name, "owner": owner, "repository_id": repo.ID,
			"limit": level, "expiry": ghsim.SixMonths, "renew": true, "renew_before": "30d",
			"status": "active", "origin": repo.OwnLimit.Origin, "effective_limit": level, "expires_at": end,
		}
		// Private state says which limit is the resource's own.
		private, err := json.Marshal(map[string][]byte{"notes": fmt.Appendf(nil, `{"set":{"level":%q,"expires_at":%q}}`, level, end)})
		if err != nil {
			return err
		}
		if m == terraformData {
			value := object{"value": level, "type": "string"}
			attributes, private = object{"id": repo.Name, "input": value, "output": value}, nil
		}
		instances[i] = object{"index_key": repo.Name, "attributes": attributes, "private": private}
	}

	resourceType, source := "github_repository_interaction_limit", tfcli.Source
	if m == terraformData {
		resourceType, source = "terraform_data", "terraform.io/builtin/terraform"
	}
	encoded, err := json.Marshal(object{"version": 4, "serial": 1, "lineage": "bench", "resources": []object{{
		"mode": "managed", "type": resourceType, "name": "fleet", "provider": fmt.Sprintf("provider[%q]", source), "instances": instances,
	}}})
	if err != nil {
		return err
	}
	return w.WriteFile("terraform.tfstate", string(encoded))
}
