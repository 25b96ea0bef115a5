package examples

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
)

func TestDocumentsShowOnlyConfigurationThatIsTested(t *testing.T) {
	t.Parallel()
	fenced := regexp.MustCompile("(?s)```(?:hcl|terraform)\n(.*?)```")

	shown := fenced.FindAllStringSubmatch(acctest.ReadFile(t, "../../../README.md"), -1)
	if want := acctest.ReadFile(t, examplesRoot, "provider/provider.tf"); len(shown) != 1 || shown[0][1] != want {
		t.Errorf("the README must show one configuration, that of examples/provider/provider.tf; it shows %q", shown)
	}
	for _, name := range filesBelow(t, "../../../templates") {
		if fenced.MatchString(acctest.ReadFile(t, "../../../templates", name)) {
			t.Errorf("templates/%s holds configuration: move it to examples/ and include it with tffile", name)
		}
	}
}

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	anchor      = regexp.MustCompile(`(?m)^#+ (.+)$|<a id="([^"]+)"`)
	punctuation = regexp.MustCompile(`[^\w -]`)
)

func TestRelativeLinksAndTheirAnchorsResolve(t *testing.T) {
	t.Parallel()
	const root = "../../.."
	prose := func(page string) string { return codeBlock.ReplaceAllString(acctest.ReadFile(t, root, page), "") }
	pages := []string{"README.md", "BENCHMARKS.md", "CONTRIBUTING.md"}
	for _, name := range filesBelow(t, root+"/docs") {
		pages = append(pages, "docs/"+name)
	}

	for _, page := range pages {
		for _, match := range link.FindAllStringSubmatch(prose(page), -1) {
			target, file, fragment := page, match[1], match[2]
			if strings.Contains(file, "://") {
				continue
			}
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, target)
			} else if fragment != "" && !slices.Contains(anchorsIn(prose(target)), fragment) {
				t.Errorf("%s links to #%s, which %s lacks", page, fragment, target)
			}
		}
	}
}

// anchorsIn spells a heading's anchor as GitHub does.
func anchorsIn(page string) (anchors []string) {
	for _, match := range anchor.FindAllStringSubmatch(page, -1) {
		heading := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		anchors = append(anchors, strings.ReplaceAll(heading, " ", "-")+match[2])
	}
	return anchors
}
