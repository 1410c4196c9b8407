package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A value is a vector of lanes, in a register or still in memory.
type value struct {
	op      operand.Op
	product bool // of a multiplication that float64() has not rounded
	literal bool
}

// constants holds each literal once, repeated over 32 bytes, which is as far as the linker aligns it.
type constants struct {
	ctx   *build.Context
	known map[float64]operand.Mem
}

func newConstants(ctx *build.Context) *constants {
	return &constants{ctx, map[float64]operand.Mem{}}
}

func (c *constants) get(x float64) operand.Mem {
	if _, ok := c.known[x]; !ok {
		c.known[x] = c.ctx.StaticGlobal(fmt.Sprint("constant", len(c.known)))
		c.ctx.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := range 4 {
			c.ctx.AddDatum(8*i, operand.F64(x))
		}
	}
	return c.known[x]
}

// literal returns a constant. In memory, one of 64 bytes would cross a cache line in half of all builds,
// which slows a kernel by a fifth. So it is broadcast, once for the usual ones.
func (t *translator) literal(x float64) value {
	if t.set.bytes < 64 {
		return value{op: t.constants.get(x), literal: true}
	}
	r, held := t.held[x]
	if !held {
		r = t.register()
		t.VBROADCASTSD(t.constants.get(x), r)
	}
	return value{op: r, literal: true}
}

func (t *translator) register() reg.VecVirtual {
	if t.set.bytes == 64 {
		return t.ZMM()
	}
	return t.YMM()
}

func (t *translator) inRegister(v value) value {
	if operand.IsMem(v.op) {
		r := t.register()
		t.VMOVUPD(v.op, r)
		v.op = r
	}
	return v
}

func (t *translator) expression(e ast.Expr) value {
	if literal := t.src.TypesInfo.Types[e].Value; literal != nil {
		x, _ := constant.Float64Val(literal)
		return t.literal(x)
	}
	if t.src.TypesInfo.TypeOf(e) != types.Typ[types.Float64] {
		t.refuse(e, "want a float64")
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return t.expression(e.X)
	case *ast.Ident:
		if v, ok := t.vectors[t.object(e)]; ok {
			return v
		}
	case *ast.IndexExpr:
		return value{op: t.address(e)}
	case *ast.SelectorExpr:
		r := t.register()
		t.VBROADCASTSD(t.address(e), r)
		return value{op: r}
	case *ast.BinaryExpr:
		return t.arithmetic(e, e.Op, t.expression(e.X), t.expression(e.Y))
	case *ast.CallExpr:
		return t.call(e)
	}
	t.refuse(e, "unsupported expression")
	return value{}
}

func (t *translator) arithmetic(at ast.Node, op token.Token, a, b value) value {
	if (op == token.ADD || op == token.SUB) && (a.product || b.product) {
		t.refuse(at, "a product may be fused into this sum: wrap it in float64()")
	}
	switch op {
	case token.ADD:
		return t.commuting(t.VADDPD, a, b)
	case token.SUB:
		return t.binary(t.VSUBPD, a, b)
	case token.MUL:
		return value{op: t.commuting(t.VMULPD, a, b).op, product: true}
	case token.QUO:
		return t.binary(t.VDIVPD, a, b)
	}
	t.refuse(at, "unsupported operator")
	return value{}
}

func (t *translator) binary(instruction func(...operand.Op), a, b value) value {
	r := t.register()
	instruction(b.op, t.inRegister(a).op, r)
	return value{op: r}
}

// commuting is binary for an operation whose operands may swap, which saves a load.
func (t *translator) commuting(instruction func(...operand.Op), a, b value) value {
	if operand.IsMem(a.op) || a.literal {
		a, b = b, a
	}
	return t.binary(instruction, a, b)
}

func (t *translator) call(e *ast.CallExpr) value {
	args := make([]value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = t.expression(arg)
	}
	called := t.object(e.Fun).Name()
	switch name := strings.ToLower(called[:1]) + called[1:]; name { // a package may export these
	case "float64":
		return value{op: args[0].op}
	case "min", "max", "lesser", "greater":
		// These differ from Go's only on NaN and in the sign of a zero.
		instruction := t.VMINPD
		if name == "max" || name == "greater" {
			instruction = t.VMAXPD
		}
		v := args[0]
		for _, arg := range args[1:] {
			v = t.commuting(instruction, v, arg)
		}
		return v
	case "ifPositive":
		return t.ifPositive(args[0], args[1], args[2])
	default:
		return t.inline(e, t.src.functions[called], args)
	}
}

func (t *translator) ifPositive(x, then, otherwise value) value {
	const greaterThan = operand.U8(0x1e) // false on NaN
	zero, tested, fallback, r := t.literal(0).op, t.inRegister(x).op, t.inRegister(otherwise).op, t.register()
	if t.set.bytes == 64 {
		mask := t.K()
		t.VCMPPD(greaterThan, zero, tested, mask)
		t.VBLENDMPD(then.op, fallback, mask, r)
	} else {
		mask := t.register()
		t.VCMPPD(greaterThan, zero, tested, mask)
		t.VBLENDVPD(mask, then.op, fallback, r)
	}
	return value{op: r, product: then.product || otherwise.product}
}

func (t *translator) inline(at ast.Node, f *ast.FuncDecl, args []value) value {
	var result *ast.ReturnStmt
	if f != nil && f.Body != nil && len(f.Body.List) == 1 {
		result, _ = f.Body.List[0].(*ast.ReturnStmt)
	}
	if result == nil || len(result.Results) != 1 {
		t.refuse(at, "want a function that only returns an expression")
	}
	if t.inlining[f] || t.src.signature(f).Variadic() {
		t.refuse(at, "want a function that is neither recursive nor variadic")
	}
	t.inlining[f] = true
	defer delete(t.inlining, f)
	for i, arg := range args {
		t.vectors[t.src.signature(f).Params().At(i)] = arg
	}
	return t.expression(result.Results[0])
}
