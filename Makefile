NAME := terraform-provider-github-interactions
HOST  = $(shell go env GOOS)_$(shell go env GOARCH)

# The latest release tag. Terraform never picks a pre-release on its own, so a
# clone without tags gets a plain version below every release.
VERSION := $(or $(shell git describe --tags --abbrev=0 --match 'v[0-9]*' --exclude '*-*' 2>/dev/null | sed 's/^v//'),0.0.1)
# Many commits share a version, so the log and the User-Agent add this to it.
REVISION = $(shell git --git-dir=.git describe --always --dirty --abbrev=12 --exclude '*' 2>/dev/null)

PINNED_TERRAFORM := terraform@1.15.5
MATRIX           := terraform@1.5.7 terraform@1.11.4 $(PINNED_TERRAFORM) opentofu@1.11.5
ACTIONLINT       := actionlint@1.7.12
GOLANGCI_LINT    := golangci-lint@2.12.2
GORELEASER       := goreleaser@2.11.2
GOVULNCHECK      := golang.org/x/vuln/cmd/govulncheck@v1.3.0

# The CLI on PATH, else the pinned one.
TERRAFORM ?= $(or $(shell command -v terraform || command -v tofu),$(PINNED_TERRAFORM))
FUZZTIME  ?= 30s

GO_TEST = go test -count=1 -parallel 4 -timeout 20m

# Compiling with the release's flags lets these targets share one build cache.
RELEASE_GOFLAGS := $(shell go env GOFLAGS) -trimpath
LIKE_RELEASE    := build install vendor demo simulator test test-matrix model bench lint vulncheck contract docs docs-check snapshot snapshot-check vendor-check
$(LIKE_RELEASE): export CGO_ENABLED := 0
$(LIKE_RELEASE): export GOFLAGS := $(RELEASE_GOFLAGS)

# These reach the shell as variables, so that a quote in one stays text.
build install vendor: export VERSION := $(VERSION)
build install vendor: export REVISION := $(REVISION)
vendor: export DIR := $(DIR)

# The linter's cache holds absolute paths. Shared between clones, it reports
# findings in another clone's files, and misses their nolint comments.
lint: export GOLANGCI_LINT_CACHE := $(CURDIR)/.tools/golangci-lint-cache

.PHONY: help test-race testacc fuzz $(LIKE_RELEASE)

help:
	@awk -F ':.*## ' '/^##@/ { print "\n" substr($$0, 5) } /^[a-z-]+:.*## / { printf "  %-16s%s\n", $$1, $$2 }' Makefile
	@echo
	@echo 'TERRAFORM=path, or a version such as opentofu@1.11.5, picks the CLI.'
	@echo 'PLATFORMS="darwin_arm64 windows_amd64" makes vendor build for those too.'
	@echo 'TESTARGS goes to go test. VERSION=1.2.3 sets the version of the provider.'

##@ Use

build: ## Build the provider into bin/
	go build -ldflags "-X main.version=$$VERSION -X main.revision=$$REVISION" -o bin/$(NAME) .

install: ## Put the provider where terraform init finds it
	@scripts/lay-out "$$HOME/.terraform.d/plugins" "$$VERSION" "$$REVISION" $(HOST)

vendor: ## Put the provider inside the configuration in DIR, for HCP Terraform and other runners
	@scripts/vendor "$$DIR" "$$VERSION" "$$REVISION" $(sort linux_amd64 $(HOST) $(PLATFORMS))

demo: build ## Watch a limit expire and be renewed, on a simulated GitHub
	@go build -o bin/demo ./internal/cmd/demo
	@cli=$$(scripts/tool '$(TERRAFORM)') && exec bin/demo -provider bin/$(NAME) -terraform "$$cli" -config examples/demo

simulator: ## Serve a simulated GitHub on loopback
	go run ./internal/cmd/simulator $(SIMULATORARGS)

##@ Test

test: ## Run every test, acceptance tests included
	scripts/with-terraform '$(TERRAFORM)' $(GO_TEST) ./... $(TESTARGS)

test-race: ## Run every test under the race detector, which needs a C compiler
	scripts/with-terraform '$(TERRAFORM)' $(GO_TEST) -race ./... $(TESTARGS)

test-matrix: ## Run the acceptance tests on each supported CLI
	@for cli in $(MATRIX); do \
		scripts/with-terraform $$cli $(GO_TEST) -run '^TestAcc' ./... $(TESTARGS) || failed="$$failed $$cli"; \
	done; \
	test -z "$$failed" || { echo "Failed on:$$failed" >&2; exit 1; }

testacc: ## Run the lifecycle against real GitHub, on a scratch repository
	scripts/with-terraform '$(TERRAFORM)' go test -count=1 -timeout 30m -v -tags live -run '^TestLive' ./internal/testing/live/ $(TESTARGS)

contract: ## Check the client and the simulator against GitHub's API descriptions
	openapi=$$(scripts/npm-file @octokit/openapi@24.0.0 947ca03fcac48ad091aced18dae7a94ad1a75ebcdfa5d6f82dd80b3711e37c8a generated/api.github.com.json) && \
	graphql=$$(scripts/npm-file @octokit/graphql-schema@16.0.0 218f15efa0d9fce67c64482edc03380e9f60ff000cec9297a5de9b4acab3f285 schema.graphql) && \
	GITHUB_OPENAPI="$$openapi" GITHUB_GRAPHQL_SCHEMA="$$graphql" go test -count=1 -tags contract ./internal/testing/contract/ $(TESTARGS)

model: ## Run the model-based tests: 5,000 new random sequences of each
	go test ./internal/testing/model ./internal/testing/baselinemodel -count=1 -timeout 1h -run RandomSequences -rapid.checks=5000 $(TESTARGS)

fuzz: ## Fuzz each target for FUZZTIME
	@scripts/fuzz '$(FUZZTIME)'

bench: build ## Measure large fleets, and fail beyond the bounds (BENCHARGS goes to the benchmark)
	cli=$$(scripts/tool '$(TERRAFORM)') && go run ./internal/cmd/bench -provider "$$PWD/bin/$(NAME)" -terraform "$$cli" $(BENCHARGS)

lint: ## Lint the code, the workflows and the examples
	go build ./...
	go vet -tags contract,live ./...
	tool=$$(scripts/tool $(GOLANGCI_LINT)) && "$$tool" run
	tool=$$(scripts/tool $(ACTIONLINT)) && scripts/lint-workflows "$$tool"
	tool=$$(scripts/tool $(PINNED_TERRAFORM)) && CHECKPOINT_DISABLE=1 TF_CLI_CONFIG_FILE=scripts/offline.tfrc "$$tool" fmt -check -diff -recursive examples

vulncheck: ## Look for known vulnerabilities in what the provider calls, which needs vuln.go.dev
	go run $(GOVULNCHECK) $(VULNCHECKARGS) .

##@ Release

# Older CLIs leave identities and list resources out of the schema.
docs: ## Generate docs/ from templates/, examples/ and the schemas
	scripts/with-terraform $(PINNED_TERRAFORM) scripts/tfplugindocs generate

docs-check: ## Fail if docs/ is stale or not valid for the Terraform Registry
	scripts/with-terraform $(PINNED_TERRAFORM) scripts/docs-check

snapshot: ## Build a release into dist/ with a throwaway key (PLATFORM=linux_amd64 for one)
	tool=$$(scripts/tool $(GORELEASER)) && scripts/snapshot "$$tool" $(PLATFORM)

snapshot-check: ## Verify the release in dist/, install it and apply with it
	scripts/with-terraform '$(TERRAFORM)' scripts/snapshot-check dist

vendor-check: ## Prove that terraform init finds what make vendor lays out
	scripts/with-terraform '$(TERRAFORM)' scripts/vendor-check
