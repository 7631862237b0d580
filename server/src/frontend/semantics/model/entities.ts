// What names stand for. An entity is cheap to declare: its optional fields are worked out on first use.
import type * as ast from "../../syntax/ast";
import type { Layout } from "../classes/layout";
import type { CompileError } from "./errors";
import type { Completion, Scope } from "./scope";
import type { Expr, TypedBody } from "./tree";
import type { TemplateArg, Type } from "./types";
import type { Cell, Memos } from "../../../base/queries";
import { cellOf, type EntityCell } from "./tracking";

interface Declared {
  readonly name: string;
  /** Where the names in its declaration are looked up. */
  readonly scope: Scope;
  /** Its own declaration is being resolved, in which its name still means something else. */
  busy?: boolean;
  /** Stands for all that has been worked out about it. */
  cell?: EntityCell | undefined;
  /** Where it does not simply end with its scope. */
  lifetime?: Cell;
}

export interface Namespace extends Declared {
  readonly kind: "namespace";
  /** That of its first declaration. */
  scope: Scope;
  readonly members: Scope;
}

export interface Base {
  readonly entity: ClassEntity;
  readonly virtual: boolean;
  readonly isPublic: boolean;
  /** Named through a template parameter, so searched last for unqualified names. */
  readonly dependent: boolean;
}

export interface ClassBody {
  readonly members: Scope;
  readonly fields: Field[];
  readonly constructors: FunctionEntity[];
  readonly conversions: FunctionEntity[];
  readonly methods: FunctionEntity[];
  /** Those declared in the class, which only argument-dependent look-up finds. */
  readonly friends: FunctionEntity[];
  /** For each member type, the token at which it is first declared. */
  readonly typePlaces: Map<string, number>;

  readonly usings: Using[];
  destructor?: FunctionEntity;
  /** A member that could not be parsed. */
  damage?: ast.Invalid;
}

/** A definition, and the scope that binds its template parameters. */
export interface Defined<T> {
  readonly node: T;
  readonly scope: Scope;
}

export interface ClassEntity extends Declared {
  readonly kind: "class";
  readonly id: number;
  type: Type;
  name: string;
  scope: Scope;
  definition?: Defined<ast.ClassDefinition> | undefined;
  /** Its definition stands in the scope that declares it, and so did not have to be searched for. */
  isDefinedInPlace?: boolean;
  readonly template?: ClassTemplate;
  /** One for each parameter of `template`. */
  readonly args?: readonly TemplateArg[];
  /** The partial or explicit specialisation that defines it. */
  specialization?: Completion;
  isClosure?: boolean;
  bases?: readonly Base[];
  /** Why one of its bases is missing from `bases`. */
  lostBase?: CompileError;
  body?: ClassBody;
  layout?: Layout | undefined;
  /** Memoised answers about the class, by question. */
  facts?: Map<string, unknown>;
}

export interface EnumEntity extends Declared {
  readonly kind: "enum";
  type: Type;
  name: string;
  node: ast.EnumDefinition;
  readonly scoped: boolean;
  readonly members: Scope;
  readonly enumerators: Enumerator[];
  /** Of the enumerators that have been asked for, and those before them. */
  values?: Map<Enumerator, bigint>;
  underlying?: Type;
  valueType?: Type;
}

export interface Enumerator extends Declared {
  readonly kind: "enumerator";
  readonly owner: EnumEntity;
  readonly node: ast.Enumerator;
}

export interface Alias extends Declared {
  readonly kind: "alias";
  readonly node: ast.TypeNode;
  type?: Type;
}

/** A template parameter with its argument, or with a placeholder during deduction. */
export interface Binding extends Declared {
  readonly kind: "binding";
  readonly arg: TemplateArg;
  readonly parameter?: ast.TemplateParameter | undefined;
}

/** A using-declaration; or a further declaration of an entity, which makes that visible from there too. */
export interface Using extends Declared {
  readonly kind: "using";
  readonly target: ast.Name;
  /** For a further declaration. */
  readonly redeclares?: Entity;
  entities?: readonly Entity[];
}

export interface Variable extends Declared {
  readonly kind: "variable";
  readonly storage: "local" | "static";
  readonly node: ast.Node | undefined;
  readonly declaration?: ast.VariableDeclaration | undefined;
  readonly owner?: ClassEntity | undefined;
  /** Visible to one translation unit only. */
  readonly internal?: boolean;
  type?: Type;
  /** Null once it is known not to be a constant. */
  constant?: bigint | number | null;
  constantlyInitialized?: boolean;
  initializer?: Expr | undefined;
  /** The variable that holds the definition, for one of static storage. */
  defining?: Variable;
  /** A static local whose initialiser has effects, and so runs when control first passes it. */
  guarded?: boolean;
  /** Set for the guard of a `thread_local`. */
  readonly perThread?: boolean;
  /** For a variable that the compiler made: the user's expression that it stands for in findings. */
  aliases?: Expr;
  /** For an array of run-time length, which is kept as a pointer: its `sizeof`. */
  byteCount?: Expr;
}

/** A function parameter pack, or a captured one. */
export interface VariablePack extends Declared {
  readonly kind: "variablePack";
  readonly elements: readonly (Variable | Field)[];
}

export interface Field extends Declared {
  readonly kind: "field";
  readonly owner: ClassEntity;
  readonly node: ast.Node;
  readonly declaration?: ast.VariableDeclaration;
  type?: Type;
  /** For a capture, what `decltype` says of the variable. */
  capturedType?: Type | undefined;
}

/** A member of the anonymous union or struct `holder`. */
export interface InjectedMember extends Declared {
  readonly kind: "injected";
  readonly holder: Field | Variable;
}

/** A name for part of another object: a structured binding. */
export interface NamedPart extends Declared {
  readonly kind: "part";
  readonly expr: Expr;
  /** What `decltype` says, where that is not the type of `expr`. */
  readonly type?: Type | undefined;
}

export interface FunctionParameter {
  readonly type: Type;
  /** With the `const` that is no part of the signature. */
  readonly declaredType: Type;
  readonly node: ast.Parameter | undefined;
}

export interface Signature {
  readonly parameters: readonly FunctionParameter[];
  readonly variadic: boolean;
  readonly isConst: boolean;
  readonly isVolatile?: boolean | undefined;
  readonly refQualifier?: "&" | "&&" | undefined;
}

export type SpecialMember = "default" | "copy" | "move" | "copyAssign" | "moveAssign" | "destroy";

/** One declaration of a function or function template, or one specialisation of a template. */
export interface FunctionEntity extends Declared {
  readonly kind: "function";
  readonly id: number;
  readonly role: "ordinary" | "constructor" | "destructor" | "conversion";
  readonly declaration?: ast.FunctionDeclaration | undefined;
  readonly owner?: ClassEntity | undefined;
  readonly hasThis: boolean;
  readonly internal?: boolean | undefined;
  readonly templateParameters?: readonly ast.TemplateParameter[] | undefined;
  readonly primary?: FunctionEntity;
  readonly templateArgs?: readonly TemplateArg[];
  /** The special member that the compiler writes. */
  generated?: SpecialMember | undefined;
  /** The base's constructor that this one inherits. */
  readonly inherits?: FunctionEntity;
  /** Where it is called, if no declaration of it can be seen. */
  readonly undeclaredAt?: ast.Name;
  /** The body of a function that has no source. */
  readonly synthesize?: (self: FunctionEntity) => TypedBody;
  readonly tags?: readonly string[];
  signature?: Signature;
  returns?: Type;
  isVirtual?: boolean;
  /** Whether its trailing `requires` holds. */
  satisfied?: boolean;
  /** Null where there is none. */
  definition?: FunctionDefinition | null;
  /** The one entity that stands for all declarations of the function. */
  canonical?: FunctionEntity;
  /** A body that was typed early, to deduce the return type. */
  typedEarly?: TypedBody | undefined;
  /** Specialisations by their arguments; null where substitution failed. */
  instances?: Memos<string, FunctionEntity | null>;
  statics?: Memos<ast.Node, Variable>;
}

export type FunctionDefinition = Defined<ast.FunctionDeclaration>;

interface Template<Node, Instance> extends Declared {
  readonly id: number;
  parameters: readonly ast.TemplateParameter[];
  node: Node;
  readonly instances: Memos<string, Instance>;
}

export interface ClassTemplate extends Template<ast.ClassDefinition | undefined, ClassEntity> {
  readonly kind: "classTemplate";
  scope: Scope;
  /** Every declaration's parameters: any of them may give a default argument. */
  readonly redeclared: (readonly ast.TemplateParameter[])[];
  guides?: DeductionGuide[] | undefined;
  /** The patterns made from it. */
  derived?: Map<string, Type> | undefined;
}

export interface DeductionGuide {
  readonly head: readonly ast.TemplateParameter[];
  readonly type: ast.FunctionTypeNode;
  readonly scope: Scope;
}

export interface AliasTemplate extends Template<ast.TypeNode, Type> {
  readonly kind: "aliasTemplate";
}

export interface VariableTemplate extends Template<ast.VariableDeclaration, Variable> {
  readonly kind: "variableTemplate";
  readonly owner: ClassEntity | undefined;
}

export type Entity =
  | Namespace
  | ClassEntity
  | EnumEntity
  | Enumerator
  | Alias
  | Binding
  | Using
  | Variable
  | VariablePack
  | Field
  | InjectedMember
  | NamedPart
  | FunctionEntity
  | ClassTemplate
  | AliasTemplate
  | VariableTemplate;

/** Answers `question` about a class once. */
export function fact<T>(entity: ClassEntity, question: string, answer: () => T): T {
  const cell = cellOf(entity);
  cell.read();
  if (entity.facts?.has(question)) return entity.facts.get(question) as T;
  const value = cell.run(answer);
  cell.owns("facts");
  (entity.facts ??= new Map()).set(question, value);
  return value;
}
