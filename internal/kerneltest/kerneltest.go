// Package kerneltest tells whether the assembly that tools/vectorize wrote for a package is that of its present source.
// The tool stores a digest of the source in the assembly, and a test of the package computes it again.
package kerneltest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Assembly is the generated file that holds the stamp.
const Assembly = "kernels_amd64.s"

// Check returns an error unless the assembly in dir was generated from the kernels that are there.
func Check(dir string) error {
	stamp, err := Stamp(dir)
	if err != nil {
		return err
	}
	assembly, err := os.ReadFile(filepath.Join(dir, Assembly))
	if err != nil {
		return fmt.Errorf("%w: run go generate", err)
	}
	if !bytes.Contains(assembly, []byte(stamp)) {
		return fmt.Errorf("%s is stale: a kernel, or a function or constant that one uses, has changed: run go generate",
			Assembly)
	}
	return nil
}

// IsKernel reports whether a function of the named package is marked as a kernel.
func IsKernel(pkg string, f *ast.FuncDecl) bool {
	isMark := func(c *ast.Comment) bool { return c.Text == "//"+pkg+":kernel" }
	return f.Doc != nil && slices.ContainsFunc(f.Doc.List, isMark)
}

// Stamp returns a comment with a digest of the kernels in dir, and of the functions and constants of the package
// that they use, at any depth. Comments, layout, and the file in which a declaration lies do not count.
func Stamp(dir string) (string, error) {
	p, err := parse(dir)
	if err != nil {
		return "", err
	}
	if len(p.kernels) == 0 {
		return "", fmt.Errorf("no kernel in %s", dir)
	}
	for _, name := range p.kernels {
		p.reach(name, p.functions)
	}
	digest := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(p.reached)) {
		for _, declaration := range p.reached[name] {
			writeSyntax(digest, declaration)
		}
	}
	return fmt.Sprintf("// Digest of the source: %x", digest.Sum(nil)), nil
}

// declarations are listed by name. A name has several if build constraints choose between them.
type declarations map[string][]ast.Node

// A source is the hand-written part of a package.
type source struct {
	kernels                       []string
	functions, constants, reached declarations
}

func parse(dir string) (*source, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	p := &source{functions: declarations{}, constants: declarations{}, reached: declarations{}}
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		if !ast.IsGenerated(file) {
			p.add(file)
		}
	}
	return p, nil
}

func (p *source) add(file *ast.File) {
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			if d.Recv != nil {
				continue
			}
			p.functions[d.Name.Name] = append(p.functions[d.Name.Name], d)
			if IsKernel(file.Name.Name, d) {
				p.kernels = append(p.kernels, d.Name.Name)
			}
		case *ast.GenDecl:
			if d.Tok != token.CONST {
				continue
			}
			// A constant counts with its whole group, from which iota or an omitted value takes its meaning.
			for _, spec := range d.Specs {
				for _, name := range spec.(*ast.ValueSpec).Names {
					p.constants[name.Name] = append(p.constants[name.Name], d)
				}
			}
		}
	}
}

// reach takes in a name and all that it uses. It goes by spelling, so a variable named like a constant takes that
// constant in: the digest may cover too much, never too little.
func (p *source) reach(name string, among declarations) {
	if among[name] == nil || p.reached[name] != nil {
		return
	}
	p.reached[name] = among[name]
	for _, declaration := range among[name] {
		for node := range ast.Preorder(declaration) {
			switch n := node.(type) {
			case *ast.Ident:
				p.reach(n.Name, p.constants)
			case *ast.CallExpr:
				if called, ok := n.Fun.(*ast.Ident); ok {
					p.reach(called.Name, p.functions)
				}
			}
		}
	}
}

// writeSyntax writes a tree with its names, literals and operators, and without its positions and comments.
func writeSyntax(w io.Writer, root ast.Node) {
	ast.Inspect(root, func(node ast.Node) bool {
		var text any
		switch n := node.(type) {
		case *ast.CommentGroup:
			return false
		case *ast.Ident:
			text = n.Name
		case *ast.BasicLit:
			text = n.Value
		case *ast.BinaryExpr:
			text = n.Op
		case *ast.UnaryExpr:
			text = n.Op
		case *ast.AssignStmt:
			text = fmt.Sprint(len(n.Lhs), n.Tok)
		case *ast.RangeStmt:
			text = n.Tok
		case *ast.IncDecStmt:
			text = n.Tok
		}
		fmt.Fprintf(w, "%T %v\n", node, text) // a nil node closes its parent
		return true
	})
}
