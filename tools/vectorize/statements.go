package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An instructionSet is a target of the translation.
type instructionSet struct {
	name  string
	bytes int // of a vector
}

var instructionSets = []instructionSet{{"AVX2", 32}, {"AVX512", 64}}

// A translator turns one kernel into one assembly function.
type translator struct {
	*build.Context
	src       *source
	set       instructionSet
	constants *constants
	held      map[float64]operand.Op // the literals that stay in registers

	integers map[types.Object]reg.Register // pointers and loop counters
	vectors  map[types.Object]value
	lane     types.Object // counter of the lane loop; its register counts bytes
	lanes    int64        // turns of the lane loop
	loops    int
	inlining map[*ast.FuncDecl]bool
}

// unsupported carries a translation error up the recursion.
type unsupported struct{ error }

func (t *translator) refuse(n ast.Node, why string) {
	panic(unsupported{fmt.Errorf("%s: %s", t.src.Fset.Position(n.Pos()), why)})
}

func translate(ctx *build.Context, src *source, kernel *ast.FuncDecl, set instructionSet, c *constants) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case unsupported:
			err = r.error
		default:
			panic(r)
		}
	}()
	t := &translator{Context: ctx, src: src, set: set, constants: c,
		integers: map[types.Object]reg.Register{}, vectors: map[types.Object]value{}, inlining: map[*ast.FuncDecl]bool{}}
	signature := src.signature(kernel)
	if signature.Results().Len() > 0 {
		t.refuse(kernel, "want a kernel with no result")
	}
	t.Function(kernel.Name.Name + set.name)
	t.Attributes(attr.NOSPLIT)
	t.Signature(gotypes.NewSignature(src.Types, shapeOf(signature)))
	for p := range signature.Params().Variables() {
		switch p.Type().(type) {
		case *types.Pointer:
			t.integers[p] = t.Load(t.Param(p.Name()), t.GP64())
		case *types.Slice:
		default:
			t.refuse(kernel, "want parameters that are pointers or slices")
		}
	}
	t.held = map[float64]operand.Op{0: t.literal(0).op, 1: t.literal(1).op}
	t.block(kernel.Body)
	t.VZEROUPPER()
	t.RET()
	return nil
}

// shapeOf returns a signature with the same frame, in terms of bytes alone.
func shapeOf(s *types.Signature) *types.Signature {
	var params []*types.Var
	for p := range s.Params().Variables() {
		var shape types.Type = types.NewPointer(types.Typ[types.Byte])
		if _, ok := p.Type().(*types.Slice); ok {
			shape = types.NewSlice(types.Typ[types.Byte])
		}
		params = append(params, types.NewParam(token.NoPos, nil, p.Name(), shape))
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), nil, false)
}

func (t *translator) object(e ast.Expr) types.Object {
	name, ok := e.(*ast.Ident)
	if !ok {
		t.refuse(e, "want a plain name")
	}
	return t.src.TypesInfo.ObjectOf(name)
}

func (t *translator) block(b *ast.BlockStmt) {
	for _, s := range b.List {
		switch s := s.(type) {
		case *ast.RangeStmt:
			t.loop(s)
		case *ast.AssignStmt:
			if t.lane != nil {
				t.assign(s)
				continue
			}
			if s.Tok != token.DEFINE || len(s.Lhs) != len(s.Rhs) {
				t.refuse(s, "want name := &slice[index] outside the lane loop")
			}
			for i, name := range s.Lhs {
				if t.src.TypesInfo.Defs[name.(*ast.Ident)] == nil {
					t.refuse(name, "want a new name for each pointer")
				}
				t.integers[t.object(name)] = t.element(s.Rhs[i])
			}
		default:
			t.refuse(s, "want a range loop or an assignment")
		}
	}
}

func (t *translator) loop(s *ast.RangeStmt) {
	if s.Tok != token.DEFINE || s.Value != nil || t.lane != nil {
		t.refuse(s, "want a loop on an index, outside the lane loop")
	}
	t.loops++
	top, test := fmt.Sprint("loop", t.loops), fmt.Sprint("test", t.loops)
	counter := t.GP64()
	t.integers[t.object(s.Key)] = counter
	t.XORQ(counter, counter)

	if lanes := t.src.TypesInfo.Types[s.X].Value; lanes != nil {
		n, _ := constant.Int64Val(lanes)
		if n <= 0 || n%8 != 0 {
			t.refuse(s, "want a number of lanes that is a multiple of 8")
		}
		t.lane, t.lanes = t.object(s.Key), n
		t.Label(top)
		t.block(s.Body)
		t.lane = nil
		t.ADDQ(operand.U8(t.set.bytes), counter)
		t.CMPQ(counter, operand.U32(8*n))
	} else {
		t.JMP(operand.LabelRef(test))
		t.Label(top)
		t.block(s.Body)
		t.INCQ(counter)
		t.Label(test)
		t.CMPQ(counter, t.Load(t.slice(s.X).Len(), t.GP64()))
	}
	t.JLT(operand.LabelRef(top))
}

// slice returns the parameter that e names.
func (t *translator) slice(e ast.Expr) gotypes.Component {
	v, _ := t.object(e).(*types.Var)
	if _, ok := t.src.TypesInfo.TypeOf(e).(*types.Slice); !ok || v == nil || v.Kind() != types.ParamVar {
		t.refuse(e, "want a slice that is a parameter")
	}
	return t.Param(v.Name())
}

// element returns a register that holds &slice[index], where the index is a loop
// counter or an int32 field.
func (t *translator) element(e ast.Expr) reg.Register {
	var at *ast.IndexExpr
	if address, ok := e.(*ast.UnaryExpr); ok && address.Op == token.AND {
		at, _ = address.X.(*ast.IndexExpr)
	}
	if at == nil {
		t.refuse(e, "want &slice[index]")
	}
	pointer := t.GP64()
	if field, ok := at.Index.(*ast.SelectorExpr); !ok {
		counter, ok := t.integers[t.object(at.Index)]
		if !ok {
			t.refuse(at.Index, "want an index that is a loop counter or a field")
		}
		t.MOVQ(counter, pointer)
	} else if t.src.TypesInfo.TypeOf(field) == types.Typ[types.Int32] {
		t.MOVLQSX(t.address(field), pointer)
	} else {
		t.refuse(field, "want an index of type int32")
	}
	t.IMUL3Q(operand.U32(t.src.TypesSizes.Sizeof(t.src.TypesInfo.TypeOf(at))), pointer, pointer)
	t.ADDQ(t.Load(t.slice(at.X).Base(), t.GP64()), pointer)
	return pointer
}

// address returns where p, p.field or either of them at the current lane lies.
func (t *translator) address(e ast.Expr) operand.Mem {
	switch e := e.(type) {
	case *ast.Ident:
		if pointer, ok := t.integers[t.object(e)]; ok {
			return operand.Mem{Base: pointer}
		}
	case *ast.SelectorExpr:
		at, holder := t.address(e.X), t.src.TypesInfo.TypeOf(e.X)
		if pointer, ok := holder.(*types.Pointer); ok {
			if _, isName := e.X.(*ast.Ident); !isName {
				break
			}
			holder = pointer.Elem()
		}
		for _, i := range t.src.TypesInfo.Selections[e].Index() { // more than one for an embedded struct
			s, ok := holder.Underlying().(*types.Struct)
			if !ok {
				t.refuse(e, "want a field that lies in its struct, not behind a pointer")
			}
			fields := slices.Collect(s.Fields())
			at, holder = at.Offset(int(t.src.TypesSizes.Offsetsof(fields)[i])), fields[i].Type()
		}
		return at
	case *ast.IndexExpr:
		if t.object(e.Index) == t.lane {
			t.wantLanes(e.X)
			return t.address(e.X).Idx(t.integers[t.lane], 1)
		}
	}
	t.refuse(e, "want a pointer, one of its fields, or the current lane of either")
	return operand.Mem{}
}

// wantLanes refuses e unless it is an array with a float64 for each lane, or the name of a pointer to one.
func (t *translator) wantLanes(e ast.Expr) {
	holder := t.src.TypesInfo.TypeOf(e).Underlying()
	if _, isName := e.(*ast.Ident); isName {
		if pointer, ok := holder.(*types.Pointer); ok {
			holder = pointer.Elem().Underlying()
		}
	}
	if !types.Identical(holder, types.NewArray(types.Typ[types.Float64], t.lanes)) {
		t.refuse(e, "want an array with one float64 for each lane")
	}
}

var compound = map[token.Token]token.Token{token.ADD_ASSIGN: token.ADD, token.SUB_ASSIGN: token.SUB, token.MUL_ASSIGN: token.MUL}

func (t *translator) assign(s *ast.AssignStmt) {
	values := make([]value, len(s.Rhs))
	for i, e := range s.Rhs {
		v := t.expression(e)
		if op, ok := compound[s.Tok]; ok {
			v = t.arithmetic(s, op, t.expression(s.Lhs[i]), v)
		} else if s.Tok != token.DEFINE && s.Tok != token.ASSIGN {
			t.refuse(s, "unsupported assignment")
		}
		values[i] = t.inRegister(v)
	}
	for i, target := range s.Lhs {
		switch target.(type) {
		case *ast.Ident:
			if _, declared := t.vectors[t.object(target)]; !declared && s.Tok != token.DEFINE {
				t.refuse(target, "want a variable of the lane loop")
			}
			t.vectors[t.object(target)] = values[i]
		case *ast.IndexExpr:
			t.VMOVUPD(values[i].op, t.address(target))
		default:
			t.refuse(target, "want a variable or a lane")
		}
	}
}
