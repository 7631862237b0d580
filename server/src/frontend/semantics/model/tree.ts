// The typed tree: C++ with every name resolved, and every conversion and temporary made explicit.
import type { Node } from "../../syntax/ast";
import type { ClassEntity, Field, FunctionEntity, Variable } from "./entities";
import type { CompileError } from "./errors";
import { FunctionType, pointerTo, type TemplateArg, type Type } from "./types";

export type Category = "lvalue" | "xvalue" | "prvalue";

export type Arithmetic = "add" | "sub" | "mul" | "div" | "rem" | "and" | "or" | "xor" | "shl" | "shr";
export type Relation = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export interface ElementInit {
  /** A field, a direct base, or an index into an array. */
  readonly place: Field | ClassEntity | number;
  readonly init: Expr;
}

/** Functions that a name stands for, before arguments or a target type choose one. */
export interface Overloads {
  readonly kind: "overloads";
  readonly name: string;
  readonly functions: readonly FunctionEntity[];
  readonly explicitArgs?: readonly TemplateArg[] | undefined;
  readonly object?: Expr | undefined;
  /** Named with `::`, which turns off virtual dispatch and argument-dependent look-up. */
  readonly qualified: boolean;
  readonly addressTaken?: boolean;
}

export interface Invocation {
  /** A function, or a pointer to one or to a member. */
  readonly callee: FunctionEntity | Expr;
  /** A pointer. */
  readonly object?: Expr | undefined;
  /** For a reference parameter a glvalue; for any other a prvalue. */
  readonly args: readonly Expr[];
  /** What `...` takes. */
  readonly rest?: readonly Expr[] | undefined;
  readonly virtual?: boolean | undefined;
  /** By default the object is evaluated first, and then the arguments from last to first, as GCC does. */
  readonly order?: "leftToRight" | "rightToLeft" | undefined;
}

type Form =
  /** Integers, enumerators and pointers are bigints. `literalZero` may become a null pointer. */
  | {
      readonly kind: "constant";
      readonly value: bigint | number;
      readonly spelling?: string | undefined;
      readonly literalZero?: boolean;
    }
  | { readonly kind: "string"; readonly units: readonly number[] }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "function"; readonly fn: FunctionEntity }
  | { readonly kind: "this" }
  | { readonly kind: "typeToken"; readonly of: Type }
  | { readonly kind: "dynamicType"; readonly pointer: Expr }
  | { readonly kind: "variadicArguments" }
  | { readonly kind: "field"; readonly object: Expr; readonly field: Field }
  | { readonly kind: "deref"; readonly pointer: Expr }
  | { readonly kind: "addressOf" | "load" | "discard"; readonly operand: Expr }
  | { readonly kind: "convert"; readonly operand: Expr }
  /** The same bits or the same object, under another type or category. */
  | { readonly kind: "retype"; readonly operand: Expr }
  /** Moves a pointer or a glvalue within its object: to `through` where that is given, then by `bytes`. */
  | {
      readonly kind: "shift";
      readonly operand: Expr;
      readonly through?: ClassEntity | undefined;
      /** The derived class, where a cast claims without a check that the object is one. */
      readonly downTo?: ClassEntity | undefined;
      readonly bytes: number;
    }
  | { readonly kind: "unary"; readonly operator: "neg" | "not" | "complement"; readonly operand: Expr }
  | { readonly kind: "binary"; readonly operator: Arithmetic; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "compare"; readonly operator: Relation; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "logical"; readonly operator: "&&" | "||"; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "comma"; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "conditional"; readonly condition: Expr; readonly whenTrue: Expr; readonly whenFalse: Expr }
  | {
      readonly kind: "advance";
      readonly pointer: Expr;
      readonly index: Expr;
      readonly stride: number;
      readonly length?: number | undefined;
    }
  /** Of a scalar, or of the bytes of a class from the glvalue `value`. */
  | { readonly kind: "assign"; readonly target: Expr; readonly value: Expr }
  /** `target = value`, where `value` holds `current` for the old value and `operand` is evaluated first. */
  | {
      readonly kind: "update";
      readonly target: Expr;
      readonly operand?: Expr | undefined;
      readonly value: Expr;
      readonly postfix: boolean;
    }
  | { readonly kind: "current" | "operand" }
  /** Evaluates the scalar `value` once, then `body`, in which `variable` holds it. */
  | { readonly kind: "let"; readonly variable: Variable; readonly value: Expr; readonly body: Expr }
  | ({ readonly kind: "call" } & Invocation)
  /** `object->*member` for a member function, which can only be called. */
  | { readonly kind: "boundMember"; readonly object: Expr; readonly member: Expr; readonly signature: FunctionType }
  | { readonly kind: "memberPointer"; readonly fn: FunctionEntity }
  /** `extended` is set where a reference keeps the temporary alive. */
  | { readonly kind: "materialize"; readonly operand: Expr; extended?: "local" | "static" }
  // Initialisers: prvalues that are built in the place that is given to them.
  | ({ readonly kind: "construct"; readonly zeroFirst?: boolean } & Invocation)
  | { readonly kind: "copy"; readonly source: Expr }
  | { readonly kind: "zero" | "uninitialized" }
  /** `filler` initialises the elements of an array that follow those listed. */
  | {
      readonly kind: "aggregate";
      readonly elements: readonly ElementInit[];
      readonly filler?: Expr | undefined;
      /** The bytes of an array's first elements, in place of `elements`. The `filler` is then zero. */
      readonly image?: Uint8Array | undefined;
      /** Holds the object's address, where a default member initialiser uses it. */
      readonly self?: Variable | undefined;
    }
  /** Initialises the object at `pointer` (or `count` of them), and gives the pointer. */
  | {
      readonly kind: "emplace";
      readonly pointer: Expr;
      readonly init: Expr;
      readonly count?: Expr | undefined;
      readonly listed?: number;
    }
  /** Destroys the object at `pointer` (or `count` of them). `base` is for a base-class subobject. */
  | {
      readonly kind: "destroy";
      readonly pointer: Expr;
      readonly count?: Expr;
      readonly virtual?: boolean;
      readonly base?: boolean;
    }
  | { readonly kind: "statements"; readonly body: readonly Stmt[]; readonly result: Expr | undefined }
  /** Runs `operand`, which does not return. */
  | { readonly kind: "never"; readonly operand: Expr }
  /** A scalar that could not be typed. */
  | { readonly kind: "unmodelled"; readonly error: CompileError }
  | { readonly kind: "braces"; readonly elements: readonly Expr[] }
  | {
      readonly kind: "designated";
      readonly designator: string | number;
      readonly upTo?: number | undefined;
      readonly value: Expr;
    }
  | Overloads;

/** `type` is never a reference. */
export type Expr = Form & { readonly type: Type; readonly category: Category; readonly node: Node };
export type ExprOf<K extends Form["kind"]> = Expr & { readonly kind: K };

export interface TypedHandler {
  /** Undefined for `...`. */
  readonly type: Type | undefined;
  /** Holds the address of what was caught, for the declaration that opens `body`. */
  readonly caught: Variable;
  readonly body: Stmt;
}

export type Stmt = { readonly node: Node } & (
  | { readonly kind: "block"; readonly statements: readonly Stmt[] }
  /** Like a block, but what it declares lives on. */
  | { readonly kind: "sequence"; readonly statements: readonly Stmt[] }
  | { readonly kind: "expression"; readonly expr: Expr }
  | { readonly kind: "declare"; readonly variable: Variable; readonly init: Expr }
  /** Initialises a member or base of `this`, or a global. For a reference `init` is a glvalue. */
  | { readonly kind: "initialize"; readonly target: Expr; readonly init: Expr; readonly base?: boolean }
  /** Evaluates `expr` when the enclosing block is left. */
  | { readonly kind: "defer"; readonly expr: Expr; readonly onlyOnThrow?: boolean }
  | { readonly kind: "tables"; readonly owner: ClassEntity; readonly complete: boolean }
  | { readonly kind: "if"; readonly condition: Expr; readonly then: Stmt; readonly otherwise?: Stmt | undefined }
  | {
      readonly kind: "loop";
      readonly condition?: Expr | undefined;
      readonly step?: Expr | undefined;
      readonly body: Stmt;
      readonly testsLast?: boolean;
    }
  | { readonly kind: "switch"; readonly value: Expr; readonly body: Stmt }
  /** No `values` means `default`. */
  | {
      readonly kind: "case";
      readonly values?: readonly bigint[];
      readonly spelling?: string | undefined;
      readonly label?: Node | undefined;
    }
  | { readonly kind: "label" | "goto"; readonly label: string }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "return"; readonly value?: Expr | undefined }
  | { readonly kind: "try"; readonly body: Stmt; readonly handlers: readonly TypedHandler[] }
  | { readonly kind: "unmodelled"; readonly error: CompileError; readonly skippable: boolean }
);

export interface TypedBody {
  readonly parameters: readonly Variable[];
  readonly body: Stmt;
  /** The local that every `return` gives back. */
  readonly namedResult?: Variable | undefined;
}

/** Completes `form` in place, which is several times cheaper than a copy; so each form must be a new object. */
function expression(form: Form, type: Type, category: Category, node: Node): Expr {
  const expr = form as Form & { type: Type; category: Category; node: Node };
  expr.type = type;
  expr.category = category;
  expr.node = node;
  return expr;
}

export const prvalue = (form: Form, type: Type, node: Node): Expr => expression(form, type, "prvalue", node);
export const lvalue = (form: Form, type: Type, node: Node): Expr => expression(form, type, "lvalue", node);

/** The expression that a call or a cast with this declared result gives. */
export function resultOf(form: Form, declared: Type, node: Node): Expr {
  if (declared.kind !== "reference") return prvalue(form, declared.kind === "class" ? declared : declared.plain, node);
  const category = declared.rvalue && declared.target.kind !== "function" ? "xvalue" : "lvalue";
  return expression(form, declared.target, category, node);
}

export const constant = (value: bigint | number, type: Type, node: Node): Expr =>
  prvalue({ kind: "constant", value }, type, node);

export function retype(operand: Expr, type: Type, category = operand.category): Expr {
  if (operand.type === type && operand.category === category) return operand;
  return { type, category, node: operand.node, kind: "retype", operand };
}

/** Gives a prvalue an address. */
export const materialize = (operand: Expr): Expr =>
  operand.category === "prvalue"
    ? { type: operand.type, category: "xvalue", node: operand.node, kind: "materialize", operand }
    : operand;

export const addressOf = (operand: Expr): Expr =>
  prvalue({ kind: "addressOf", operand: materialize(operand) }, pointerTo(operand.type), operand.node);

export function deref(pointer: Expr, node = pointer.node): Expr {
  if (pointer.type.kind !== "pointer") throw new TypeError("dereferenced what is no pointer");
  return lvalue({ kind: "deref", pointer }, pointer.type.target, node);
}

/** Whether `test` holds for the expression, or for one that it is made of. Statements are not entered. */
export function someWithin(expr: Expr, test: (inner: Expr) => boolean): boolean {
  const visit = (part: unknown): boolean => {
    if (typeof part !== "object" || part === null) return false;
    if (Array.isArray(part)) return part.some(visit);
    if ("init" in part && "place" in part) return visit(part.init);
    return "category" in part && (test(part as Expr) || Object.values(part).some(visit));
  };
  return visit(expr);
}

export const statementOf = (expr: Expr): Stmt => ({ kind: "expression", expr, node: expr.node });
