//go:build contract

package contract_test

import "strings"

// An exception allows one departure from the description.
type exception struct {
	// path is a prefix of an endpoint's path. Empty means every endpoint.
	path    string
	problem string
	reason  string
}

var exceptions = []exception{
	{"", "status 401 is not declared", "A bad token or JWT gets 401 everywhere. The description has it on a few endpoints only."},
	{"", "status 403 is not declared", "GitHub documents 403 once for the whole API: for a missing permission, for SAML and for rate limits."},
	{"", "status 404 is not declared", "GitHub documents 404 once for the whole API, for whatever is missing or hidden from the credentials."},
	{"", "status 429 is not declared", "GitHub documents 429 once for the whole API, for rate limits."},
	{"", "status 410 is not declared", "GitHub documents 410 once for the whole API, for a version that has ended."},
	{"", "422 response field status is not declared", "The simulator repeats the status in every error. The description has that field in basic-error, but not in validation-error."},

	{repositoryLimit, "status 301 is not declared", "A read of a renamed repository is redirected. The description has that on the repository itself only."},
	{repositoryLimit, "status 307 is not declared", "A write to a renamed repository is redirected with its method and body."},
	{"/repos/", "the path by ID is not declared", "Those redirects lead to /repositories/{id}, which the description leaves out."},
	{"/repos/", "GET /repositories/{id} is not declared", "GitHub's redirects lead there, though the description leaves it out."},

	{repositoryLimit, "status 405 is not declared", "Users report 405 on reading a private repository's limit. Writes and the bypass list are assumed to match."},
	{repositoryLimit, "405 response field errors is not declared", "In those reports, the 405 has its explanation as a string in errors."},
	{repositoryLimit, "a body with status 409 is not declared", "The description gives the 409 no body. The simulator sends the usual error, and the client goes by the status."},

	{"/repos/", "status 451 is not declared", "Users report 451 on the paths of a repository that was taken down."},
	{"/repos/", "451 response field block is not declared", "In those reports, a block object gives the reason."},
	{"/repos/", "403 response field block is not declared", "A repository that is blocked under the terms of service gets 403 with that object."},
}

func (e exception) allows(v violation) bool {
	_, path, _ := strings.Cut(v.endpoint, " ")
	return v.problem == e.problem && strings.HasPrefix(path, e.path)
}
