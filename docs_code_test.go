package solvency

import (
	"cmp"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A codeIndex holds the names that the source declares. It is parsed and not type-checked, so
// that it covers the module grid and the tests without building them.
type codeIndex struct {
	paths    []string                // of every file and folder
	symbols  map[string][]*symbol    // by name, without their package or type
	members  map[typeName][]*symbol  // fields and methods
	embedded map[typeName][]typeName // the types whose members a type also has
	packages map[string][]string     // folders, by the name of their package
	standard map[string]string       // import paths of the standard library, likewise
	literals map[string]bool         // the strings of the product's code: keywords, items, variables
	jsonKeys map[string]bool
	flags    map[string][]string // those declared in each folder
}

// A typeName is the name of a package and that of a type in it.
type typeName struct{ pkg, name string }

// A symbol is a declared name.
type symbol struct {
	pkg, folder, name string
	member            bool
	public            bool     // a user's program can name it
	typ               typeName // whose members may follow it: itself, its type, or its first result
}

// isPublic reports whether users can import the package of a folder.
func isPublic(folder string) bool {
	return !slices.ContainsFunc(strings.Split(folder, "/"), func(part string) bool {
		return slices.Contains([]string{"internal", "cmd", "examples", "tools"}, part)
	})
}

func indexCode() (*codeIndex, error) {
	x := &codeIndex{
		symbols: map[string][]*symbol{}, members: map[typeName][]*symbol{}, embedded: map[typeName][]typeName{},
		packages: map[string][]string{}, standard: map[string]string{},
		literals: map[string]bool{}, jsonKeys: map[string]bool{}, flags: map[string][]string{},
	}
	return x, filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		name = filepath.ToSlash(name)
		if err != nil {
			return err
		}
		if name == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		x.paths = append(x.paths, name)
		if path.Ext(name) != ".go" || strings.Contains(name, "testdata/") {
			return nil
		}
		return x.addGoFile(name)
	})
}

func (x *codeIndex) addGoFile(name string) error {
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	isTest := strings.HasSuffix(name, "_test.go")
	x.addDeclarations(file, path.Dir(name), !isTest && isPublic(path.Dir(name)))
	x.addStrings(file, path.Dir(name), isTest)
	return nil
}

func (x *codeIndex) addDeclarations(file *ast.File, folder string, public bool) {
	pkg := file.Name.Name
	if !slices.Contains(x.packages[pkg], folder) {
		x.packages[pkg] = append(x.packages[pkg], folder)
	}
	add := func(owner typeName, name string, typ ast.Expr) {
		s := &symbol{pkg, folder, name, owner != typeName{}, public && ast.IsExported(name), nameOfType(pkg, typ)}
		x.symbols[name] = append(x.symbols[name], s)
		x.members[owner] = append(x.members[owner], s)
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			var owner typeName
			if decl.Recv != nil {
				owner = nameOfType(pkg, decl.Recv.List[0].Type)
			}
			add(owner, decl.Name.Name, decl.Type)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				x.addSpec(pkg, spec, add)
			}
		}
	}
}

func (x *codeIndex) addSpec(pkg string, spec ast.Spec, add func(typeName, string, ast.Expr)) {
	switch spec := spec.(type) {
	case *ast.ImportSpec:
		if imported, _ := strconv.Unquote(spec.Path.Value); !strings.Contains(imported, ".") {
			x.standard[path.Base(imported)] = imported
		}
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			add(typeName{}, name.Name, spec.Type)
		}
	case *ast.TypeSpec:
		add(typeName{}, spec.Name.Name, spec.Name)
		owner := typeName{pkg, spec.Name.Name}
		if spec.Assign.IsValid() {
			x.embedded[owner] = append(x.embedded[owner], nameOfType(pkg, spec.Type))
		}
		for _, field := range fieldsOf(spec.Type) {
			if field.Names == nil {
				x.embedded[owner] = append(x.embedded[owner], nameOfType(pkg, field.Type))
				add(owner, nameOfType(pkg, field.Type).name, field.Type)
			}
			for _, name := range field.Names {
				add(owner, name.Name, field.Type)
			}
		}
	}
}

func fieldsOf(typ ast.Expr) []*ast.Field {
	switch typ := typ.(type) {
	case *ast.StructType:
		return typ.Fields.List
	case *ast.InterfaceType:
		return typ.Methods.List
	}
	return nil
}

// nameOfType sees through pointers and slices, and takes a function for its first result.
func nameOfType(pkg string, typ ast.Expr) typeName {
	switch typ := typ.(type) {
	case *ast.Ident:
		return typeName{pkg, typ.Name}
	case *ast.SelectorExpr:
		return typeName{nameOfType(pkg, typ.X).name, typ.Sel.Name}
	case *ast.StarExpr:
		return nameOfType(pkg, typ.X)
	case *ast.ArrayType:
		return nameOfType(pkg, typ.Elt)
	case *ast.IndexExpr:
		return nameOfType(pkg, typ.X)
	case *ast.FuncType:
		if typ.Results != nil {
			return nameOfType(pkg, typ.Results.List[0].Type)
		}
	}
	return typeName{pkg, "?"}
}

var flagSet = regexp.MustCompile(`^flags?$`)

// addStrings gathers the names that are strings to the compiler: JSON keys, flags and keywords.
func (x *codeIndex) addStrings(file *ast.File, folder string, isTest bool) {
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.Field:
			if node.Tag != nil && !isTest {
				key, _, _ := strings.Cut(reflect.StructTag(stringOf(node.Tag)).Get("json"), ",")
				x.jsonKeys[key] = true
			}
		case *ast.CallExpr:
			method, ok := node.Fun.(*ast.SelectorExpr)
			if ok && flagSet.MatchString(nameOfType("", method.X).name) && len(node.Args) >= 3 {
				x.flags[folder] = append(x.flags[folder], cmp.Or(stringOf(node.Args[0]), stringOf(node.Args[1])))
			}
		case *ast.BasicLit:
			if !isTest {
				x.literals[stringOf(node)] = true
			}
		}
	}
}

// stringOf returns the value of a string literal, and "" for any other expression.
func stringOf(e ast.Expr) (value string) {
	if literal, ok := e.(*ast.BasicLit); ok && literal.Kind == token.STRING {
		value, _ = strconv.Unquote(literal.Value)
	}
	return value
}

// hasName reports whether a dotted name exists. It starts with a package, a type, a field, or a variable that is
// named after its type, as in book.Clone. Unless private is set, each of its parts must be public.
func (x *codeIndex) hasName(parts []string, private bool) bool {
	first, rest := parts[0], parts[1:]
	var found []*symbol
	switch {
	case x.packages[first] != nil && len(rest) > 0:
		found = filter(x.symbols[rest[0]], func(s *symbol) bool { return s.pkg == first && !s.member })
		if x.leadTo(found, rest[1:], private) {
			return true
		}
		found = x.symbols[first] // such as a maintainer's variable
	case x.standard[first] != "" && len(rest) == 1:
		return inStandardLibrary(x.standard[first], rest[0])
	case len(rest) > 0:
		capitalised := strings.ToUpper(first[:1]) + first[1:]
		found = slices.Concat(x.symbols[first], x.symbols[capitalised])
	default:
		found = x.symbols[first]
	}
	return x.leadTo(found, rest, private)
}

// leadTo reports whether one of the symbols has the given chain of members.
func (x *codeIndex) leadTo(symbols []*symbol, chain []string, private bool) bool {
	return slices.ContainsFunc(symbols, func(s *symbol) bool {
		return (s.public || private) && (len(chain) == 0 || x.leadTo(x.member(s.typ, chain[0]), chain[1:], private))
	})
}

func (x *codeIndex) member(owner typeName, name string) []*symbol {
	found := filter(x.members[owner], func(s *symbol) bool { return s.name == name })
	for _, inner := range x.embedded[owner] {
		if inner != owner {
			found = append(found, x.member(inner, name)...)
		}
	}
	return found
}

func filter(symbols []*symbol, keep func(*symbol) bool) []*symbol {
	return slices.DeleteFunc(slices.Clone(symbols), func(s *symbol) bool { return !keep(s) })
}

func inStandardLibrary(importPath, name string) bool {
	pkg, err := build.Import(importPath, "", 0)
	return err == nil && slices.ContainsFunc(pkg.GoFiles, func(base string) bool {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(pkg.Dir, base), nil, parser.SkipObjectResolution)
		return err == nil && ast.FilterFile(file, func(declared string) bool { return declared == name })
	})
}

// hasPath reports whether a file or folder ends with the given path, which may hold wildcards.
func (x *codeIndex) hasPath(name string) bool {
	name = path.Clean(name)
	depth := strings.Count(name, "/") + 1
	return slices.ContainsFunc(x.paths, func(p string) bool {
		parts := strings.Split(p, "/")
		matched, _ := path.Match(name, strings.Join(parts[max(len(parts)-depth, 0):], "/"))
		return matched
	})
}

// hasTest reports whether a pattern of go test selects a function of one of the folders.
func (x *codeIndex) hasTest(pattern *regexp.Regexp, prefixes []string, inFolder func(string) bool) bool {
	for name, symbols := range x.symbols {
		isTest := slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
		if isTest && pattern.MatchString(name) && slices.ContainsFunc(symbols, func(s *symbol) bool { return inFolder(s.folder) }) {
			return true
		}
	}
	return false
}
