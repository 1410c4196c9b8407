package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"maps"
	"slices"
)

// stale stands in each assertion for a pointer to the type at hand. The compiler quotes the expression
// that it refuses, so its error gives the remedy.
const stale = `stale["run go generate"]`

// guards writes the assertions that stop the compiler when what the assembly takes for granted is no longer so.
type guards struct {
	bytes.Buffer
	src     *source
	imports map[string]bool
	seen    map[types.Object]bool
}

// assertions returns the assertions for all kernels, and the paths that they import.
func assertions(src *source) (text []byte, imports []string) {
	g := &guards{src: src, imports: map[string]bool{}, seen: map[types.Object]bool{}}
	g.WriteString("// The assembly relies on what follows. If it does not compile, run go generate.\n\n")
	for _, kernel := range src.kernels {
		for p := range src.signature(kernel).Params().Variables() {
			g.reachType(p.Type().(interface{ Elem() types.Type }).Elem())
		}
		g.reachConstants(kernel.Body)
	}
	return g.Bytes(), slices.Sorted(maps.Keys(g.imports))
}

func (g *guards) qualifier(pkg *types.Package) string {
	if pkg == g.src.Types {
		return ""
	}
	g.imports[pkg.Path()] = true
	return pkg.Name()
}

func (g *guards) spell(t types.Type) string { return types.TypeString(t, g.qualifier) }

func (g *guards) visible(o types.Object) bool { return o.Exported() || o.Pkg() == g.src.Types }

// reachType pins each declared type that lies within t. A kernel follows no pointer or slice that it finds there.
func (g *guards) reachType(t types.Type) {
	switch t := t.(type) {
	case *types.Alias:
		g.pin(t.Obj(), t, t.Rhs())
	case *types.Named:
		g.pin(t.Obj(), t, t.Underlying())
	case *types.Array:
		g.reachType(t.Elem())
	case *types.Struct:
		for f := range t.Fields() {
			if g.visible(f) {
				g.reachType(f.Type())
			}
		}
	}
}

// pin asserts the size and the definition of a declared type. Pointers convert only if they point to the same
// definition, which for a struct means the same fields, of the same types, in the same order.
func (g *guards) pin(name *types.TypeName, t, definition types.Type) {
	if g.seen[name] || !g.visible(name) {
		return
	}
	g.seen[name] = true
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array, *types.Basic:
	default:
		return
	}
	g.imports["unsafe"] = true
	fmt.Fprintf(g, "func _(stale map[string]*%s) {\n", g.spell(t))
	fmt.Fprintf(g, "var _ [%d]byte = [unsafe.Sizeof(*%s)]byte{}\n", g.src.TypesSizes.Sizeof(t), stale)
	if s, ok := definition.(*types.Struct); ok {
		g.pinFields(stale, s)
	}
	if g.canSpell(definition) {
		fmt.Fprintf(g, "_ = (*%s)(%s)\n", g.spell(definition), stale)
	}
	g.WriteString("}\n\n")
	g.reachType(definition)
}

func (g *guards) pinFields(path string, s *types.Struct) {
	fields := slices.Collect(s.Fields())
	for i, offset := range g.src.TypesSizes.Offsetsof(fields) {
		f := fields[i]
		if f.Name() == "_" || !g.visible(f) {
			continue
		}
		fmt.Fprintf(g, "var _ [%d]byte = [unsafe.Offsetof(%s.%s)]byte{}\n", offset, path, f.Name())
		if inner, ok := f.Type().(*types.Struct); ok {
			g.pinFields(path+"."+f.Name(), inner)
		} else if !g.canSpell(s) && g.canSpell(f.Type()) {
			fmt.Fprintf(g, "var _ *%s = &%s.%s\n", g.spell(f.Type()), path, f.Name())
		}
	}
}

// canSpell reports whether t can be written without a name that another package keeps to itself.
func (g *guards) canSpell(t types.Type) bool {
	switch t := t.(type) {
	case interface{ Obj() *types.TypeName }:
		return t.Obj().Pkg() == nil || g.visible(t.Obj())
	case interface{ Elem() types.Type }:
		return g.canSpell(t.Elem())
	case *types.Struct:
		for f := range t.Fields() {
			if !g.visible(f) || !g.canSpell(f.Type()) {
				return false
			}
		}
	}
	return true
}

// reachConstants pins the value of each constant of another package on which root depends, since the digest
// sees one package only. Two keys of a map may not both be false.
func (g *guards) reachConstants(root ast.Node) {
	for node := range ast.Preorder(root) {
		name, _ := node.(*ast.Ident)
		used := g.src.TypesInfo.Uses[name]
		if used == nil || used.Pkg() == nil || g.seen[used] {
			continue
		}
		if definition, ok := g.src.definitions[used]; ok {
			g.seen[used] = true
			g.reachConstants(definition)
		} else if c, ok := used.(*types.Const); ok && c.Pkg() != g.src.Types {
			g.seen[used] = true
			if value := constant.ToFloat(c.Val()); value.Kind() == constant.Float {
				x, _ := constant.Float64Val(value)
				fmt.Fprintf(g, "var _ = map[bool]string{false: \"\", float64(%s.%s) == %v: \"run go generate\"}\n\n",
					g.qualifier(c.Pkg()), c.Name(), x)
			}
		}
	}
}
