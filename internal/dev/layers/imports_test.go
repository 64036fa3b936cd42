// The tests here hold the whole module to its layering, and the core to its
// purity. They read the files that are no tests, as each target builds them.
package layers_test

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/vfdemu/vfdemu"

// layer is what the packages in one top folder may do.
type layer struct {
	core    bool     // no goroutines, no clock, and no UI, CLI or port library
	imports []string // the other top folders that it may import
}

var layers = map[string]layer{
	"parser":      {core: true},
	"font":        {core: true},
	"eeprom":      {core: true},
	"passthrough": {core: true},
	"screen":      {core: true, imports: []string{"font"}},
	"device":      {core: true, imports: []string{"parser", "font", "eeprom", "passthrough", "screen"}},
	"internal":    {imports: []string{"parser", "font", "eeprom", "passthrough", "screen", "device"}},
	"vfdtest":     {imports: []string{"device", "internal"}},
	"cmd":         {imports: []string{"parser", "font", "eeprom", "passthrough", "screen", "device", "internal", "vfdtest"}},
}

// order is the folders of internal/. Each may import only those after it.
var order = []string{"run", "ui", "check", "live", "script", "emulator", "port", "explain", "draw", "capture", "format"}

// worldly are the parts of the standard library that reach the command line,
// ports or the clock.
var worldly = []string{"context", "flag", "log", "net", "os", "syscall"}

// impure are the names that read the clock or start a goroutine, by package.
var impure = map[string][]string{
	"time": {"Now", "Since", "Until", "Sleep", "After", "AfterFunc", "Tick", "NewTimer", "NewTicker", "Timer", "Ticker"},
	"sync": {"WaitGroup"},
}

func TestModuleKeepsItsRules(t *testing.T) {
	for _, fault := range faults(t, "../../..") {
		t.Error(fault)
	}
}

func TestBrokenRulesAreFound(t *testing.T) {
	ours := func(folder string) string { return `import _ "` + module + "/" + folder + `"` }
	for _, c := range []struct{ file, source, want string }{
		{"parser/a.go", ours("font"), "parser may not import"},
		{"screen/a.go", ours("parser"), "screen may not import"},
		{"device/a_windows.go", ours("internal/draw/plain"), "device may not import"},
		{"vfdtest/a_darwin_arm64.go", ours("screen"), "vfdtest may not import"},
		{"internal/live/a.go", ours("vfdtest"), "internal may not import"},
		{"internal/live/a.go", ours("cmd/vfdemu"), "internal may not import"},
		{"internal/live/a.go", ours("internal/run/show"), "which is above it"},
		{"internal/draw/plain/a.go", ours("internal/explain"), "which is above it"},
		{"cmd/vfdemu/a.go", ours("internal/dev/testkit"), "not in the order"},
		{"internal/extra/a.go", ours("internal/live"), "not in the order"},
		{"extra/a.go", "", "has no layer"},
		{"font/a.go", `import _ "github.com/gdamore/tcell/v2"`, "the core may not import"},
		{"eeprom/a.go", `import _ "os/exec"`, "the core may not import"},
		{"cmd/vfdemu/a_darwin.go", `import "C"`, "cgo"},
		{"device/a.go", "func f() { go f() }", "goroutine"},
		{"device/a.go", `import "sync"; var g sync.WaitGroup`, "sync.WaitGroup"},
		{"screen/a.go", `import "time"; var now = time.Now`, "time.Now"},
		{"screen/a.go", `import clock "time"; var c = clock.After(1)`, "time.After"},
		{"screen/a.go", `import . "time"; var t = Now()`, "with a dot"},
	} {
		root := t.TempDir()
		file := filepath.Join(root, c.file)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte("package p\n"+c.source+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		if got := faults(t, root); len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("%s with %q: got %q, want one fault that says %q", c.file, c.source, got, c.want)
		}
	}
}

// faults lists every broken rule in the module at root.
func faults(t *testing.T, root string) (found []string) {
	t.Helper()
	files := sourceFiles(t, root)
	if len(files) == 0 {
		t.Fatalf("there is no Go file under %s", root)
	}
	positions := token.NewFileSet()
	for _, name := range files {
		file, err := parser.ParseFile(positions, filepath.Join(root, name), nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		report := func(at ast.Node, fault string) {
			found = append(found, fmt.Sprintf("%s:%d: %s", name, positions.Position(at.Pos()).Line, fault))
		}
		folder := top(name)
		rules, known := layers[folder]
		if !known {
			report(file, folder+" has no layer: add it to layers")
			continue
		}
		for _, spec := range file.Imports {
			if fault := cmp.Or(importFault(folder, importPath(spec)), orderFault(name, importPath(spec))); fault != "" {
				report(spec, fault)
			}
		}
		if rules.core {
			checkPurity(file, report)
		}
	}
	return found
}

// importFault says why a top folder may not import a package, or is empty.
func importFault(folder, imported string) string {
	rules := layers[folder]
	inside, ours := strings.CutPrefix(imported, module+"/")
	standard := !strings.Contains(top(imported), ".")
	switch {
	case imported == "C":
		return "cgo is not allowed"
	case ours:
		if top(inside) != folder && !slices.Contains(rules.imports, top(inside)) {
			return folder + " may not import " + inside
		}
	case !rules.core, strings.HasPrefix(imported, "golang.org/x/text/"):
	case !standard, slices.Contains(worldly, top(imported)):
		return "the core may not import " + imported
	}
	return ""
}

// orderFault says why a file may not import a package of internal/, or is empty.
// What is in dev/ never ships, so it may import any, and none may import it.
func orderFault(file, imported string) string {
	target, internal := strings.CutPrefix(imported, module+"/internal/")
	source, inside := strings.CutPrefix(file, "internal/")
	switch {
	case !internal || inside && top(source) == "dev":
		return ""
	case !slices.Contains(order, top(target)), inside && !slices.Contains(order, top(source)):
		return "a folder is not in the order of internal/: " + file + " imports " + target
	case inside && slices.Index(order, top(target)) < slices.Index(order, top(source)):
		return top(source) + " may not import " + target + ", which is above it"
	}
	return ""
}

func checkPurity(file *ast.File, report func(ast.Node, string)) {
	packages := map[string]string{} // by the name that this file gives them
	for _, spec := range file.Imports {
		imported := importPath(spec)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." && impure[imported] != nil {
			report(spec, "importing "+imported+" with a dot hides its use")
		}
		packages[name] = imported
	}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.GoStmt:
			report(node, "the core may not start a goroutine")
		case *ast.SelectorExpr:
			if x, ok := node.X.(*ast.Ident); ok && slices.Contains(impure[packages[x.Name]], node.Sel.Name) {
				report(node, "the core may not use "+packages[x.Name]+"."+node.Sel.Name)
			}
		}
	}
}

// sourceFiles lists the files that any target builds, relative to root.
func sourceFiles(t *testing.T, root string) (files []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(root), ".", func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); folder != "." && (name == "testdata" || name == "vendor" || name[0] == '.' || name[0] == '_') {
			return fs.SkipDir
		}
		target := build.Default
		target.CgoEnabled = true // or a file that imports "C" would be passed over
		for _, target.GOOS = range []string{"linux", "darwin", "windows"} {
			for _, target.GOARCH = range []string{"amd64", "arm64"} {
				pkg, err := target.ImportDir(filepath.Join(root, folder), 0)
				if _, empty := errors.AsType[*build.NoGoError](err); err != nil && !empty {
					return err
				}
				for _, name := range slices.Concat(pkg.GoFiles, pkg.CgoFiles) {
					files = append(files, path.Join(folder, name))
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

func importPath(spec *ast.ImportSpec) string {
	imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return imported
}

// top returns the first element of a path.
func top(name string) string {
	first, _, _ := strings.Cut(name, "/")
	return first
}
