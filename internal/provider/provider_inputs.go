package provider

import (
	"context"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-framework/types/basetypes"

	"terraform-provider-github-interactions/internal/ghclient"
	"terraform-provider-github-interactions/internal/limit"
	"terraform-provider-github-interactions/internal/names"
)

const (
	envAppID           = "GITHUB_APP_ID"
	envAppInstallation = "GITHUB_APP_INSTALLATION_ID"
	envAppKey          = "GITHUB_APP_PEM_FILE"
)

// inputs merges the provider's arguments with the environment.
type inputs struct {
	getenv func(string) string
	diags  *diag.Diagnostics
	// unknown names the arguments that a request needs, but whose values are not known until
	// apply.
	unknown []string
	// missingForApp says which of an App's environment variables are missing, if a token is used
	// because they are.
	missingForApp string
}

// input is an argument's text and where it came from.
type input struct {
	text string
	set  bool
	at   path.Path
	// variable is the environment variable that gave the text. It is empty if the configuration
	// did.
	variable string
}

func (in *inputs) env(name string) string { return ghclient.Trim(in.getenv(name)) }

// argumentOrEnv returns the argument if it is set, and otherwise the first of the variables
// that is. An unknown argument never falls back to the environment, since that could aim the
// plan at another account or host.
func (in *inputs) argumentOrEnv(value types.String, at path.Path, variables ...string) input {
	if value.IsUnknown() {
		in.unknown = append(in.unknown, at.String())
		return input{}
	}
	if !value.IsNull() {
		return input{text: value.ValueString(), set: true, at: at}
	}
	for _, name := range variables {
		if text := in.env(name); text != "" {
			return input{text: text, set: true, variable: name}
		}
	}
	return input{}
}

// parseInput returns the zero T for an input that is not set or not valid.
func parseInput[T any](in *inputs, from input, parse func(string) (T, error)) T {
	if !from.set {
		var zero T
		return zero
	}
	value, err := parse(from.text)
	if err == nil {
		return value
	}
	if from.variable != "" {
		in.diags.AddError("Invalid environment variable "+from.variable, asSentence(err.Error()))
	} else {
		addInvalid(in.diags, from.at, err)
	}
	return value
}

func (in *inputs) owner(config providerModel) types.String {
	if config.Owner.IsUnknown() {
		return config.Owner
	}
	login := parseInput(in, in.argumentOrEnv(config.Owner, path.Root("owner"), "GITHUB_OWNER"), names.ParseLogin)
	return stringOrNull(login.String())
}

// connection builds the client's configuration. An argument that only tunes requests, such as
// "max_retries", keeps its default while it is unknown: it cannot change what a plan says, and
// it is known before any write.
func (in *inputs) connection(ctx context.Context, config providerModel) ghclient.Config {
	connection := ghclient.Config{
		BaseURL:          parseInput(in, in.argumentOrEnv(config.BaseURL, path.Root("base_url"), "GITHUB_BASE_URL"), ghclient.ParseBaseURL),
		Credentials:      in.credentials(ctx, config),
		MaxRetries:       defaultMaxRetries,
		WriteDelay:       defaultWriteDelayMS * time.Millisecond,
		MaxRateLimitWait: defaultMaxRateLimitWait,
		BulkWrites:       !config.BulkWrites.Equal(types.BoolValue(false)),
		BulkReads:        !config.BulkReads.Equal(types.BoolValue(false)),
	}
	connection.MissingForApp = in.missingForApp
	if isKnown(config.MaxRetries) {
		connection.MaxRetries = int(int64Of(config.MaxRetries))
	}
	if isKnown(config.WriteDelayMS) {
		connection.WriteDelay = time.Duration(int64Of(config.WriteDelayMS)) * time.Millisecond
	}
	if isKnown(config.MaxRateLimitWait) {
		connection.MaxRateLimitWait = parseInput(in, in.argumentOrEnv(config.MaxRateLimitWait, path.Root("max_rate_limit_wait")), limit.ParseDuration)
	}
	return connection
}

// credentials takes the first of these that is given: "token", "app_auth", an App in the
// environment, and a token in the environment. The result is not usable after an error, or
// while an argument is unknown.
func (in *inputs) credentials(ctx context.Context, config providerModel) ghclient.Credentials {
	var app appAuthModel
	switch {
	case config.AppAuth.IsUnknown():
		in.unknown = append(in.unknown, "app_auth")
		return nil
	case !config.Token.IsNull() && !isBlank(config.Token):
		return parseInput(in, in.argumentOrEnv(config.Token, path.Root("token")), ghclient.NewToken)
	case !config.AppAuth.IsNull():
		in.diags.Append(config.AppAuth.As(ctx, &app, basetypes.ObjectAsOptions{})...)
		return in.app(app)
	case in.env(envAppID) != "" && in.env(envAppKey) != "":
		return in.app(app)
	}

	token := in.argumentOrEnv(config.Token, path.Root("token"), "GITHUB_TOKEN", "GH_TOKEN")
	missing := in.missingAppVariables()
	if token.set && !isBlank(config.Token) {
		in.missingForApp = missing
		return parseInput(in, token, ghclient.NewToken)
	}
	// There is no token, but part of an App is set, so let app report the part that is missing.
	if missing != "" {
		return in.app(app)
	}
	remedy := `Set the provider's "token", or GITHUB_TOKEN or GH_TOKEN in the environment.`
	if isBlank(config.Token) {
		remedy = `The provider's "token" is empty, so GITHUB_TOKEN and GH_TOKEN are ignored. Give it a value, or set it to null to use them.`
	}
	in.diags.AddError("No GitHub credentials", "Interaction limits cannot be read or set anonymously. "+remedy+
		` For a GitHub App, add an "app_auth" block, or set `+envAppID+` and `+envAppKey+`.`)
	return nil
}

// missingAppVariables says which of an App's environment variables are missing. It is empty if
// the App is complete, and if none of its variables is set.
func (in *inputs) missingAppVariables() string {
	hasID := in.env(envAppID) != ""
	hasKey := in.env(envAppKey) != ""
	switch {
	case hasID && !hasKey:
		return "private key is missing from " + envAppKey
	case hasKey && !hasID:
		return "ID is missing from " + envAppID
	case !hasID && in.env(envAppInstallation) != "":
		return "ID and private key are missing from " + envAppID + " and " + envAppKey
	}
	return ""
}

func (in *inputs) app(config appAuthModel) ghclient.Credentials {
	block := path.Root("app_auth")
	required := func(value types.String, name, variable string) input {
		from := in.argumentOrEnv(value, block.AtName(name), variable)
		if !from.set && !value.IsUnknown() {
			in.diags.AddError("Incomplete GitHub App credentials",
				`An App needs its ID and its private key. Set "`+name+`" in the "app_auth" block, or `+variable+` in the environment.`)
		}
		return from
	}
	return ghclient.NewApp(
		parseInput(in, required(config.ID, "id", envAppID), ghclient.ParseAppID),
		parseInput(in, required(config.PEMFile, "pem_file", envAppKey), ghclient.ParsePrivateKey),
		parseInput(in, in.argumentOrEnv(config.InstallationID, block.AtName("installation_id"), envAppInstallation), ghclient.ParseInstallationID),
	)
}

// isBlank reports whether a value is empty or only white space. Modules often pass "" for a
// variable that was not set.
func isBlank(value types.String) bool {
	return isKnown(value) && ghclient.Trim(value.ValueString()) == ""
}
