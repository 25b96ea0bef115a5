package examples

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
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
	// summaryArgument says which argument of the framework's functions is the summary.
	summaryArgument = map[string]int{
		"AddError": 0, "AddWarning": 0, "NewErrorDiagnostic": 0, "NewWarningDiagnostic": 0,
		"AddAttributeError": 1, "AddAttributeWarning": 1, "NewAttributeErrorDiagnostic": 1, "NewAttributeWarningDiagnostic": 1,
	}
)

func TestTroubleshootingHasEverySummaryAndNoOther(t *testing.T) {
	t.Parallel()
	inGuide, inCode := formsInGuide(t), formsInCode(t)
	for form, printed := range inGuide {
		if inCode[form] == "" {
			t.Errorf("the troubleshooting guide has %q, but no summary in the code has the form %q", printed, form)
		}
	}
	for form, at := range inCode {
		if strings.Trim(form, gap+" ") == "" {
			t.Errorf("%s: write the summary's words here, so that they can be checked", at)
		} else if inGuide[form] == "" {
			t.Errorf("%s: the troubleshooting guide lacks %q, with an example in italics for each %s", at, form, gap)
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

// formsInCode maps each form to a place in the source.
func formsInCode(t *testing.T) map[string]string {
	t.Helper()
	var (
		positions = token.NewFileSet()
		nodes     []ast.Node
	)
	for _, dir := range []string{"../../provider", "../../reconcile", "../../fleet"} {
		for _, name := range filesBelow(t, dir) {
			if filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(positions, filepath.Join(dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			nodes = slices.AppendSeq(nodes, ast.Preorder(file))
		}
	}

	// What has such a name only passes on a summary that is written elsewhere.
	passesOn := map[string]bool{"summary": true, "Summary": true, `""`: true}
	for _, node := range nodes {
		if f, ok := node.(*ast.FuncDecl); ok && returnsSummary(f) {
			passesOn[f.Name.Name] = true
		}
	}
	forms, last := map[string]string{}, ""
	for _, node := range nodes {
		for _, summary := range summariesIn(node) {
			if passesOn[nameOf(summary)] {
				continue
			}
			if assign, ok := node.(*ast.AssignStmt); !ok || assign.Tok != token.ADD_ASSIGN {
				last = ""
			}
			last += formOf(summary)
			forms[last] = positions.Position(summary.Pos()).String()
		}
	}
	return forms
}

// summariesIn returns what a node gives to the framework as a summary, or to a
// field, a variable or a result of that name.
func summariesIn(node ast.Node) (found []ast.Expr) {
	switch n := node.(type) {
	case *ast.CallExpr:
		if i, ok := summaryArgument[nameOf(n)]; ok {
			found = append(found, n.Args[min(i, len(n.Args)-1)])
		}
	case *ast.KeyValueExpr:
		if nameOf(n.Key) == "Summary" {
			found = append(found, n.Value)
		}
	case *ast.AssignStmt:
		for i, left := range n.Lhs {
			if strings.EqualFold(nameOf(left), "summary") {
				found = append(found, n.Rhs[min(i, len(n.Rhs)-1)])
			}
		}
	case *ast.ValueSpec:
		if n.Names[0].Name == "summary" && len(n.Values) > 0 {
			found = append(found, n.Values[0])
		}
	case *ast.FuncDecl:
		// The summaries that callers pass cannot be seen, so such a parameter is a form with no words.
		for _, parameters := range n.Type.Params.List {
			if slices.ContainsFunc(parameters.Names, func(name *ast.Ident) bool { return name.Name == "summary" }) {
				found = append(found, parameters.Type)
			}
		}
		for inner := range ast.Preorder(n) {
			if r, ok := inner.(*ast.ReturnStmt); ok && returnsSummary(n) && len(r.Results) > 0 {
				found = append(found, r.Results[0])
			}
		}
	}
	return found
}

func returnsSummary(f *ast.FuncDecl) bool {
	results := f.Type.Results
	return results != nil && len(results.List[0].Names) > 0 && results.List[0].Names[0].Name == "summary"
}

// nameOf is the last name in an expression such as a.b or a.b(c).
func nameOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.CallExpr:
		return nameOf(e.Fun)
	case *ast.SelectorExpr:
		return e.Sel.Name
	}
	return types.ExprString(e)
}

func formOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value)
		return text
	case *ast.BinaryExpr:
		return formOf(e.X) + formOf(e.Y)
	case *ast.CallExpr:
		if nameOf(e) == "Sprintf" {
			return formatVerb.ReplaceAllString(formOf(e.Args[0]), gap)
		}
	}
	return gap
}
