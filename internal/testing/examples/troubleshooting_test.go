package examples

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-github-interactions/internal/testing/acctest"
)

// A summary is compared by its form: its fixed text, with a gap for each part that
// varies. The guide has those parts in italics. Two forms must be equal, so a gap
// never stands in for fixed text.
const gap = "…"

var (
	italics    = regexp.MustCompile(`\*[^*]+\*`)
	formatVerb = regexp.MustCompile(`%(\[\d+\])?[a-z]`)
	tableHead  = regexp.MustCompile(`.*\n\| --- .*`)
	firstCell  = regexp.MustCompile(`(?m)^\| (.+?) \|`)
)

// The guide may leave a message out, since most carry their own remedy.
func TestTroubleshootingQuotesOnlyMessagesThatTheProviderHas(t *testing.T) {
	t.Parallel()
	inGuide, inCode := formsInGuide(t), formsInCode(t)
	if len(inGuide) == 0 {
		t.Fatal("found no message in the troubleshooting guide")
	}
	for form, printed := range inGuide {
		if !inCode[form] {
			t.Errorf("the troubleshooting guide has %q, but no text in the code has the form %q", printed, form)
		}
	}
}

// formsInGuide maps each form to the summary as printed.
func formsInGuide(t *testing.T) map[string]string {
	t.Helper()
	guide := acctest.ReadFile(t, "../../../templates/guides/troubleshooting.md.tmpl")
	forms := map[string]string{}
	for section := range strings.SplitSeq(guide, "\n## ") {
		if strings.HasPrefix(section, "Terraform's own messages\n") {
			continue
		}
		for _, row := range firstCell.FindAllStringSubmatch(tableHead.ReplaceAllString(section, ""), -1) {
			for summary := range strings.SplitSeq(row[1], "; ") {
				forms[italics.ReplaceAllString(summary, gap)] = summary
			}
		}
	}
	return forms
}

// formsInCode has the form of every expression in the packages that write messages.
func formsInCode(t *testing.T) map[string]bool {
	t.Helper()
	forms := map[string]bool{}
	for _, dir := range []string{"../../provider", "../../reconcile", "../../fleet"} {
		for _, name := range filesBelow(t, dir) {
			if filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			for node := range ast.Preorder(file) {
				if e, ok := node.(ast.Expr); ok {
					forms[formOf(e)] = true
				}
			}
		}
	}
	return forms
}

func formOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value)
		return text
	case *ast.BinaryExpr:
		return formOf(e.X) + formOf(e.Y)
	case *ast.CallExpr:
		if types.ExprString(e.Fun) == "fmt.Sprintf" {
			return formatVerb.ReplaceAllString(formOf(e.Args[0]), gap)
		}
	}
	return gap
}
