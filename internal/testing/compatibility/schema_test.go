package compatibility

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-github-interactions/internal/provider"
	"terraform-provider-github-interactions/internal/testing/acctest"
)

func TestSchemaOfEveryReleaseStillHolds(t *testing.T) {
	t.Parallel()
	current := currentSchema(t)
	if *releaseToRecord != "" {
		recordOnce(t, filepath.Join(releasesDir, *releaseToRecord, "schema.json"), current)
	}

	for _, file := range releaseFiles(t, "schema.json") {
		dir := filepath.Dir(file)
		var released schemaSnapshot
		if err := json.Unmarshal([]byte(acctest.ReadFile(t, dir, "schema.json")), &released); err != nil {
			t.Fatal(err)
		}
		for _, change := range released.brokenBy(current) {
			t.Errorf("since %s: %s", filepath.Base(dir), change)
		}
		for name := range released {
			if resourceType, ok := strings.CutPrefix(name, "resource "); ok {
				releaseFiles(t, filepath.Join(resourceType, "main.tf")) // It fails if no release keeps a state of this type.
			}
		}
	}
}

func TestSchemaComparisonPassesOnlyAdditions(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ before, after, want string }{
		{"string required", "string optional computed", ""},
		{"string computed", "string optional computed", ""},
		{"", "string optional", ""},
		{"", "string computed", ""},
		{"", "string required", "is a new required argument"},
		{"string computed", "", "is gone"},
		{"string optional", "number optional", "changed its type from string to number"},
		{"string optional", "string required", "became required"},
		{"string optional computed", "string computed", "can no longer be set"},
		{"string optional computed", "string optional", "is no longer computed"},
		{"string optional sensitive", "string optional", "changed its sensitivity"},
		{"string computed", "string computed sensitive", "changed its sensitivity"},
	} {
		snapshot := func(entry string) schemaSnapshot {
			if entry == "" {
				return schemaSnapshot{"provider": {}}
			}
			return schemaSnapshot{"provider": {"a": schemaEntry(entry)}}
		}
		if got := strings.Join(snapshot(c.before).brokenBy(snapshot(c.after)), "; "); strings.TrimPrefix(got, "provider: a ") != c.want {
			t.Errorf("from %q to %q: got %q, want %q", c.before, c.after, got, c.want)
		}
	}

	before := schemaSnapshot{"provider": {"old": "block(single) optional"}, "resource old": {}}
	after := schemaSnapshot{
		"provider": {
			"old": "block(single) optional", "old.a": "string required",
			"new": "block(single) optional", "new.a": "string required",
		},
		"resource new": {"a": "string required"},
	}
	want := []string{"provider: old.a is a new required argument", "resource old is gone"}
	if diff := cmp.Diff(want, before.brokenBy(after)); diff != "" {
		t.Errorf("whole types and blocks (-want +got):\n%s", diff)
	}
}

// schemaSnapshot maps "resource github_x" to its names. Nested names have dots.
type schemaSnapshot map[string]map[string]schemaEntry

// schemaEntry is a type and its flags, such as "string optional computed".
type schemaEntry string

func (e schemaEntry) kind() string { return strings.Fields(string(e))[0] }

func (e schemaEntry) is(flag string) bool {
	return slices.Contains(strings.Fields(string(e))[1:], flag)
}

// brokenBy lists the changes that a configuration or a state could not survive.
func (s schemaSnapshot) brokenBy(current schemaSnapshot) []string {
	var changes []string
	for schema, before := range s {
		after, ok := current[schema]
		if !ok {
			changes = append(changes, schema+" is gone")
			continue
		}
		names := maps.Clone(before)
		maps.Copy(names, after)
		for name := range names {
			if dot := strings.LastIndex(name, "."); dot >= 0 && before[name[:dot]] == "" {
				continue // No configuration has the new block that holds it.
			}
			if change := before[name].brokenBy(after[name]); change != "" {
				changes = append(changes, fmt.Sprintf("%s: %s %s", schema, name, change))
			}
		}
	}
	slices.Sort(changes)
	return changes
}

func (e schemaEntry) brokenBy(now schemaEntry) string {
	switch {
	case e == "" && now.is("required"):
		return "is a new required argument"
	case e == "":
		return ""
	case now == "":
		return "is gone"
	case e.kind() != now.kind():
		return fmt.Sprintf("changed its type from %s to %s", e.kind(), now.kind())
	case now.is("required") && !e.is("required"):
		return "became required"
	case (e.is("required") || e.is("optional")) && !now.is("required") && !now.is("optional"):
		return "can no longer be set"
	case e.is("computed") && !now.is("computed"):
		return "is no longer computed"
	case e.is("sensitive") != now.is("sensitive"):
		// One way shows a secret, and the other fails every output that uses it.
		return "changed its sensitivity"
	}
	return ""
}

func currentSchema(t *testing.T) schemaSnapshot {
	t.Helper()
	server := provider.NewServer(provider.Options{})
	schemas, err := server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil || len(schemas.Diagnostics) > 0 {
		t.Fatalf("reading the schemas: %v, %+v", err, schemas)
	}
	identities, err := server.GetResourceIdentitySchemas(t.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})
	if err != nil || len(identities.Diagnostics) > 0 {
		t.Fatalf("reading the identities: %v, %+v", err, identities)
	}

	snapshot := schemaSnapshot{"provider": flattenBlock("", schemas.Provider.Block)}
	for kind, byName := range map[string]map[string]*tfprotov6.Schema{
		"resource": schemas.ResourceSchemas, "data": schemas.DataSourceSchemas, "list": schemas.ListResourceSchemas,
	} {
		for name, schema := range byName {
			snapshot[kind+" "+name] = flattenBlock("", schema.Block)
		}
	}
	for name, action := range schemas.ActionSchemas {
		snapshot["action "+name] = flattenBlock("", action.Schema.Block)
	}
	for name, schema := range identities.IdentitySchemas {
		block := &tfprotov6.SchemaBlock{}
		for _, a := range schema.IdentityAttributes {
			block.Attributes = append(block.Attributes,
				&tfprotov6.SchemaAttribute{Name: a.Name, Type: a.Type, Required: a.RequiredForImport, Optional: a.OptionalForImport})
		}
		snapshot["identity "+name] = flattenBlock("", block)
	}
	return snapshot
}

// asNested also takes a map of objects that only the provider sets. Expressions
// and state cannot tell that from a nested attribute, and it too may gain names.
func asNested(a *tfprotov6.SchemaAttribute) *tfprotov6.SchemaObject {
	plain, _ := a.Type.(tftypes.Map)
	element, ofObjects := plain.ElementType.(tftypes.Object)
	if !ofObjects || a.Required || a.Optional {
		return a.NestedType
	}
	nested := &tfprotov6.SchemaObject{Nesting: tfprotov6.SchemaObjectNestingModeMap}
	for name, kind := range element.AttributeTypes {
		nested.Attributes = append(nested.Attributes, &tfprotov6.SchemaAttribute{Name: name, Type: kind, Computed: true})
	}
	return nested
}

func flattenBlock(prefix string, block *tfprotov6.SchemaBlock) map[string]schemaEntry {
	entries := map[string]schemaEntry{}
	for _, a := range block.Attributes {
		var words []string
		for flag, set := range map[string]bool{"required": a.Required, "optional": a.Optional, "computed": a.Computed, "sensitive": a.Sensitive} {
			if set {
				words = append(words, flag)
			}
		}
		slices.Sort(words)

		var kind string
		if nested := asNested(a); nested == nil {
			kind = strings.NewReplacer("tftypes.", "", " ", "").Replace(a.Type.String())
		} else {
			kind = fmt.Sprintf("nested(%s)", nested.Nesting)
			maps.Copy(entries, flattenBlock(prefix+a.Name+".", &tfprotov6.SchemaBlock{Attributes: nested.Attributes}))
		}
		entries[prefix+a.Name] = schemaEntry(strings.ToLower(kind) + " " + strings.Join(words, " "))
	}
	for _, b := range block.BlockTypes {
		presence := "optional"
		if b.MinItems > 0 {
			presence = "required"
		}
		entries[prefix+b.TypeName] = schemaEntry(strings.ToLower(fmt.Sprintf("block(%s) %s", b.Nesting, presence)))
		maps.Copy(entries, flattenBlock(prefix+b.TypeName+".", b.Block))
	}
	return entries
}
