package names_test

import (
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/names"
	"terraform-provider-github-interactions/internal/testing/parsetest"
)

func TestTopicIsTakenInAnyLetterCase(t *testing.T) {
	if got, err := names.ParseTopic("Go-SDK"); got != "go-sdk" || err != nil {
		t.Errorf("got %q and the error %v", got, err)
	}
}

func TestExternalPropertyHasADot(t *testing.T) {
	if got, err := names.ParseProperty("catalog.stage"); got != "catalog.stage" || err != nil {
		t.Errorf("got %q and the error %v", got, err)
	}
}

func TestTraitThatGitHubCouldNotHoldIsRefused(t *testing.T) {
	parsetest.Refuses(t, names.ParseTopic, map[string]string{
		"#sdk": "sdk", "topic:sdk": "sdk", "https://github.com/topics/sdk": "sdk",
		"Machine Learning": "machine-learning", "go_sdk": "go-sdk",
		"": "", "sdk-*": "", "a,b": "", "-a": "", strings.Repeat("a", 51): "",
	})
	parsetest.Refuses(t, names.ParseProperty, map[string]string{
		"props.tier": "tier", "props.catalog.stage": "catalog.stage", "tier.": "",
		"": "", "service tier": "", `a"b`: "", madeUpToken: "",
	})
	parsetest.Refuses(t, names.ParsePropertyValue, map[string]string{" core": "core", "": "", " ": ""})
}
