// The immutable syntax tree of preprocessed C++. Declarators are already folded into types.
import type { Language } from "../preprocess/options";
import type { Inclusion } from "../preprocess/preprocessor";
import type { Span } from "../../base/source/span";

/** Maps the tokens of one item to the source. It is repointed when the item moves, so no node holds a position. */
export interface Anchor {
  /** True for our own headers. */
  readonly library: boolean;
  /** C++ where absent. */
  readonly language?: Language;
  /** A macro argument maps to its spelling, a token of a macro's body to the whole invocation. */
  span(first: number, last: number): Span;
  /** The expanded tokens, joined as one would write them. */
  text(first: number, last: number): string;
}

/** `first` and `last` are inclusive token indices within the anchor. */
export interface Node {
  readonly at: Anchor;
  readonly first: number;
  readonly last: number;
}

export const spanOf = (node: Node): Span => node.at.span(node.first, node.last);
export const textOf = (node: Node): string => node.at.text(node.first, node.last);
export const isC = (node: Node): boolean => node.at.language === "c";

/** Two readings of the same tokens, which look-up of `probe` settles. */
export interface Ambiguous<T> extends Node {
  readonly kind: "ambiguous";
  readonly probe: Name;
  readonly test: "type" | "template";
  readonly ifYes: T;
  readonly ifNo: T;
}

/** Tokens that could not be parsed, or a construct that the tree has no form for. */
export interface Invalid extends Node {
  readonly kind: "invalid";
  readonly reason: string;
}

// Names

export interface NamePart {
  /** `x`, `~X`, `operator+`, `operator()`, `operator new[]`, `operator""_ns`; `operator` alone for a conversion. */
  readonly id: string;
  readonly templateArguments?: readonly TemplateArgument[];
  readonly conversionType?: TypeNode;
  /** The operand of a leading `decltype(e)::`, whose id is `decltype`. */
  readonly decltype?: Expression;
}

export interface Name extends Node {
  readonly kind: "name";
  readonly global?: boolean;
  readonly parts: readonly NamePart[];
}

/** A bare name may be given as a type or as an expression: look-up decides what it is. */
export type TemplateArgument =
  | { readonly kind: "type"; readonly type: TypeNode; readonly expands?: boolean }
  | { readonly kind: "value"; readonly value: Expression; readonly expands?: boolean }
  | Ambiguous<TemplateArgument>;

// Types

export type BuiltinName =
  | "void"
  | "bool"
  | "char"
  | "signed char"
  | "unsigned char"
  | "wchar_t"
  | "char16_t"
  | "char32_t"
  | "short"
  | "unsigned short"
  | "int"
  | "unsigned int"
  | "long"
  | "unsigned long"
  | "long long"
  | "unsigned long long"
  | "__int128"
  | "unsigned __int128"
  | "float"
  | "double"
  | "long double";

export type ClassKey = "class" | "struct" | "union";

export interface Parameter extends Node {
  readonly name?: string;
  readonly type: TypeNode;
  readonly defaultValue?: Expression;
  readonly pack?: boolean;
}

export interface FunctionTypeNode {
  readonly kind: "function";
  /** The trailing return type where there is one; `void` for constructors, destructors and conversions. */
  readonly returns: TypeNode;
  readonly trailing?: boolean;
  /** Empty for `(void)`. */
  readonly parameters: readonly Parameter[];
  readonly variadic?: boolean;
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  readonly refQualifier?: "&" | "&&";
  /** The condition of `noexcept(...)`; `true` for `noexcept` alone and for `throw()`. */
  readonly noexcept?: true | Expression;
  /** The trailing `requires`. */
  readonly constraint?: Expression;
}

/** `restrict` is dropped. The declarators of one declaration share their specifier node. */
export type TypeNode =
  | { readonly kind: "builtin"; readonly name: BuiltinName }
  | { readonly kind: "named"; readonly name: Name; readonly elaborated?: ClassKey | "enum" }
  | { readonly kind: "const" | "volatile"; readonly inner: TypeNode }
  | { readonly kind: "underlying"; readonly enumeration: TypeNode }
  | { readonly kind: "pointer"; readonly inner: TypeNode }
  | { readonly kind: "reference"; readonly inner: TypeNode; readonly rvalue?: boolean }
  | { readonly kind: "memberPointer"; readonly inner: TypeNode; readonly owner: Name }
  | { readonly kind: "array"; readonly inner: TypeNode; readonly length?: Expression }
  | { readonly kind: "auto"; readonly decltype?: boolean; readonly concept?: Name }
  | { readonly kind: "decltype"; readonly operand: Expression; readonly gnuTypeof?: boolean }
  | FunctionTypeNode
  | ClassDefinition
  | EnumDefinition
  | Invalid;

export type Access = "public" | "protected" | "private";

export interface BaseSpecifier {
  readonly name: Name;
  /** As written. */
  readonly access?: Access;
  readonly virtual?: boolean;
  readonly expands?: boolean;
}

export interface ClassDefinition extends Node {
  readonly kind: "class";
  readonly key: ClassKey;
  readonly name?: Name;
  readonly final?: boolean;
  readonly bases: readonly BaseSpecifier[];
  /** May be a getter that decodes on first use. */
  readonly members: readonly Declaration[];
  readonly alignments?: readonly TemplateArgument[];
  /** `packed`, `pack N`, `aligned N`, and `x` for each `[[deltalens::x]]`. */
  readonly tags?: readonly string[];
}

export interface Enumerator extends Node {
  readonly name: string;
  readonly value?: Expression;
}

export interface EnumDefinition extends Node {
  readonly kind: "enum";
  readonly name?: Name;
  readonly scoped?: boolean;
  readonly underlying?: TypeNode;
  /** Absent for an opaque declaration. */
  readonly enumerators?: readonly Enumerator[];
}

// Expressions

export interface BracedList extends Node {
  readonly kind: "braces";
  readonly elements: readonly Expression[];
}

export interface Capture {
  /** A variable, `this` or `*this`. */
  readonly name: string;
  readonly byReference?: boolean;
  readonly value?: Expression;
  readonly expands?: boolean;
}

export interface Lambda extends Node {
  readonly kind: "lambda";
  readonly captureDefault?: "=" | "&";
  readonly captures: readonly Capture[];
  readonly templateParameters?: readonly TemplateParameter[];
  /** `returns` is `auto` where none is written; `isConst` unless the lambda is `mutable`. */
  readonly type: FunctionTypeNode;
  readonly body: Block;
}

export type Requirement =
  | { readonly kind: "type"; readonly type: TypeNode }
  | { readonly kind: "nested"; readonly condition: Expression }
  /** `expression;`, or `{ expression } noexcept -> concept;`. */
  | { readonly kind: "valid"; readonly expression: Expression; readonly noexcept?: boolean; readonly concept?: Name };

export type CastStyle = "c" | "static_cast" | "dynamic_cast" | "const_cast" | "reinterpret_cast";

/** Operators are spelled as symbols (`&&`, never `and`). */
export type Expression =
  | Name
  | BracedList
  | Lambda
  | Invalid
  | Ambiguous<Expression>
  | (Node &
      (
        | { readonly kind: "number"; readonly text: string }
        /** Many elements of a list. They are read anew each time, since they take far more room than their text. */
        | { readonly kind: "literals"; elements(): readonly Expression[] }
        /** `units` are code units after escapes: UTF-8 bytes for a narrow literal, with no terminator. */
        | {
            readonly kind: "character";
            readonly units: readonly number[];
            readonly suffix?: string;
            readonly prefix?: "L" | "u" | "U";
          }
        | {
            readonly kind: "string";
            readonly units: readonly number[];
            readonly prefix?: "L" | "u" | "U";
            readonly suffix?: string;
          }
        | { readonly kind: "boolean"; readonly value: boolean }
        | { readonly kind: "nullptr" }
        | { readonly kind: "this" }
        | { readonly kind: "parenthesized"; readonly inner: Expression }
        | { readonly kind: "prefix"; readonly operator: string; readonly operand: Expression }
        | { readonly kind: "postfix"; readonly operator: "++" | "--"; readonly operand: Expression }
        /** Also assignments, the comma, `.*` and `->*`. */
        | { readonly kind: "binary"; readonly operator: string; readonly left: Expression; readonly right: Expression }
        | {
            readonly kind: "conditional";
            readonly condition: Expression;
            readonly whenTrue?: Expression;
            readonly whenFalse: Expression;
          }
        /** `T(x)` with a named `T` is a call too. */
        | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
        | { readonly kind: "subscript"; readonly object: Expression; readonly index: Expression }
        | { readonly kind: "member"; readonly object: Expression; readonly arrow?: boolean; readonly member: Name }
        | { readonly kind: "cast"; readonly style: CastStyle; readonly type: TypeNode; readonly operand: Expression }
        /** `int(x)`, `T{x}`, `typename A::B(x)` and the compound literal `(T){x}`. */
        | { readonly kind: "construct"; readonly type: TypeNode; readonly initializer: Initializer }
        | { readonly kind: "sizeof" | "alignof" | "typeid"; readonly operand: TemplateArgument }
        | { readonly kind: "sizeofPack"; readonly name: string }
        /** One of GCC's, such as `__is_base_of(A, B)`. */
        | { readonly kind: "trait"; readonly name: string; readonly args: readonly TemplateArgument[] }
        | { readonly kind: "requires"; readonly type: FunctionTypeNode; readonly requirements: readonly Requirement[] }
        /** C's `_Generic`. The default has no type. */
        | {
            readonly kind: "generic";
            readonly operand: Expression;
            readonly choices: readonly { readonly type?: TypeNode; readonly value: Expression }[];
          }
        | { readonly kind: "noexcept"; readonly operand: Expression }
        /** For `new T[n]`, `type` is an array whose length need not be constant. */
        | {
            readonly kind: "new";
            readonly type: TypeNode;
            readonly placement: readonly Expression[];
            readonly initializer?: Initializer;
            readonly global?: boolean;
          }
        | { readonly kind: "delete"; readonly operand: Expression; readonly array?: boolean }
        | { readonly kind: "throw"; readonly operand?: Expression }
        | { readonly kind: "expansion"; readonly pattern: Expression }
        /** `(left op ... op right)`; a unary fold lacks one side. */
        | { readonly kind: "fold"; readonly operator: string; readonly left?: Expression; readonly right?: Expression }
        /** `.field = value`, `[index] = value` or `[index ... upTo] = value`, within braces. */
        | {
            readonly kind: "designated";
            readonly designator: string | Expression;
            readonly upTo?: Expression;
            readonly value: Expression;
          }
        | { readonly kind: "statementExpression"; readonly body: Block }
      ));

/** `= x` and `= {x}` are `equals`, `(x)` is `parentheses`, and `{x}` is `braces` with the list as its one argument. */
export interface Initializer {
  readonly style: "equals" | "parentheses" | "braces";
  readonly args: readonly Expression[];
}

// Statements

export interface Block extends Node {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

export type Condition = Expression | VariableDeclaration;

export interface Handler {
  /** Absent for `catch (...)`. */
  readonly parameter?: Parameter;
  readonly body: Block;
}

export type Statement =
  | Block
  | Invalid
  | Ambiguous<Statement>
  | (Node &
      (
        | { readonly kind: "empty" }
        | { readonly kind: "expression"; readonly expression: Expression }
        | { readonly kind: "declaration"; readonly declarations: readonly Declaration[] }
        | {
            readonly kind: "if";
            readonly constexpr?: boolean;
            readonly init?: Statement;
            readonly condition: Condition;
            readonly then: Statement;
            readonly otherwise?: Statement;
          }
        | {
            readonly kind: "switch";
            readonly init?: Statement;
            readonly condition: Condition;
            readonly body: Statement;
          }
        /** A label alone: what it labels is the next statement of the same block. No `value` means `default`. */
        | { readonly kind: "case"; readonly value?: Expression; readonly upTo?: Expression }
        | { readonly kind: "label"; readonly name: string }
        | { readonly kind: "while"; readonly condition: Condition; readonly body: Statement }
        | { readonly kind: "do"; readonly condition: Expression; readonly body: Statement }
        | {
            readonly kind: "for";
            readonly init?: Statement;
            readonly condition?: Condition;
            readonly step?: Expression;
            readonly body: Statement;
          }
        | {
            readonly kind: "rangeFor";
            readonly init?: Statement;
            readonly variable: VariableDeclaration | BindingDeclaration;
            readonly range: Expression;
            readonly body: Statement;
          }
        | { readonly kind: "break" | "continue" }
        | { readonly kind: "return"; readonly value?: Expression }
        | { readonly kind: "goto"; readonly label: string }
        | { readonly kind: "try"; readonly body: Block; readonly handlers: readonly Handler[] }
      ));

// Declarations

export interface Specifiers {
  readonly static?: boolean;
  /** Also set for a declaration directly after `extern "C"`. */
  readonly extern?: boolean;
  /** Within `extern "C"`. */
  readonly cLinkage?: boolean;
  readonly inline?: boolean;
  readonly constexpr?: boolean;
  readonly virtual?: boolean;
  readonly explicit?: boolean;
  /** The condition of `explicit(...)`. */
  readonly explicitIf?: Expression;
  readonly friend?: boolean;
  readonly mutable?: boolean;
  /** `packed`, `aligned N`, and `x` for each `[[deltalens::x]]`. */
  readonly tags?: readonly string[];
}

/** One declarator: `int a, *b;` is two of these. */
export interface VariableDeclaration extends Node, Specifiers {
  readonly kind: "variable";
  /** Absent for an unnamed bit-field. */
  readonly name?: Name;
  readonly type: TypeNode;
  readonly initializer?: Initializer;
  readonly bitWidth?: Expression;
  /** A concept is kept as a variable template, with its condition as the initialiser. */
  readonly concept?: boolean;
  readonly alignments?: readonly TemplateArgument[];
}

export interface BindingDeclaration extends Node {
  readonly kind: "bindings";
  readonly names: readonly string[];
  readonly type: TypeNode;
  readonly initializer?: Initializer;
}

export interface MemberInitializer extends Node {
  readonly name: Name;
  readonly initializer: Initializer;
  readonly expands?: boolean;
}

export interface FunctionBody {
  readonly initializers: readonly MemberInitializer[];
  /** A function-try-block is a block that holds one `try`. */
  readonly block: Block;
}

export interface FunctionDeclaration extends Node, Specifiers {
  readonly kind: "function";
  readonly name: Name;
  readonly type: FunctionTypeNode;
  readonly definedAs?: "default" | "delete" | "pure";
  /** Parses on first use, and returns the same object until the body's tokens change. */
  readonly body?: () => FunctionBody;
}

/** `Concept T` reads as a value of the type `Concept`. */
export type TemplateParameter = {
  /** On the last parameter, the `requires` after the list. */
  readonly constraint?: Expression;
  readonly name?: string;
  readonly pack?: boolean;
  readonly defaultValue?: TemplateArgument;
} & (
  | { readonly kind: "type" | "template"; readonly parameters?: readonly TemplateParameter[] }
  | { readonly kind: "value"; readonly type: TypeNode }
);

/** Linkage blocks are flattened; explicit instantiations are dropped. */
export type Declaration =
  | VariableDeclaration
  | BindingDeclaration
  | FunctionDeclaration
  /** Stands before the declarators that use it as their type, which share the node. */
  | ClassDefinition
  | EnumDefinition
  | Invalid
  | Ambiguous<Declaration>
  | (Node &
      (
        | { readonly kind: "forward"; readonly key: ClassKey; readonly name: Name }
        /** `typedef` or `using name = type`. */
        | { readonly kind: "alias"; readonly name: string; readonly type: TypeNode }
        /** One for each `template <...>` head, outermost first. */
        | {
            readonly kind: "template";
            readonly parameters: readonly TemplateParameter[];
            readonly declaration: Declaration;
          }
        /** `namespace a::b` is two nested nodes. */
        | {
            readonly kind: "namespace";
            readonly name?: string;
            readonly inline?: boolean;
            readonly tags?: readonly string[];
            readonly members: readonly Declaration[];
          }
        | { readonly kind: "namespaceAlias"; readonly name: string; readonly target: Name }
        | { readonly kind: "using" | "usingNamespace" | "usingEnum"; readonly name: Name }
        | { readonly kind: "access"; readonly access: Access }
        | { readonly kind: "friendClass"; readonly name: Name }
        | { readonly kind: "staticAssert"; readonly condition: Expression }
        /** `name(parameters) -> returns;` */
        | { readonly kind: "deductionGuide"; readonly name: string; readonly type: FunctionTypeNode }
      ));

/** One file's own declarations under one set of macro values. All includers that agree on those share the object. */
export interface ParsedFile {
  readonly path: string;
  readonly library: boolean;
  /** No edit can change it. */
  readonly isFixed?: boolean;
  readonly declarations: readonly Declaration[];
}

/** A missing header, an `#error`, a bad directive. */
export interface SourceProblem {
  readonly kind: "missing-include" | "preprocessor" | "limit";
  readonly message: string;
  /** The next step, as a sentence. */
  readonly advice?: string;
  readonly span: Span;
}

export interface TranslationUnit {
  readonly language: Language;
  /** Of the standard that `-std` names. */
  readonly standardYear?: number;
  /** Under `-funsigned-char`. */
  readonly unsignedChar: boolean;
  /** Each file once, after those that it includes; the main file is last. */
  readonly files: readonly ParsedFile[];
  readonly problems: readonly SourceProblem[];
  /** Every `#include` that was obeyed, in order, but for those in our own headers. */
  readonly inclusions: readonly Inclusion[];
  /** The paths of the files that are a dependency's. Such code runs like the user's, but gets no findings. */
  readonly dependencies: ReadonlySet<string>;
}
