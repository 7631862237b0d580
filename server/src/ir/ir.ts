// The typed control-flow graphs that every engine runs.
import type { FunctionRole, VariableRole } from "../model/roles";
import type { IntrinsicName } from "../model/intrinsics";
import type {
  Expression,
  FunctionBody,
  FunctionDeclaration,
  Invalid,
  Node,
  TranslationUnit,
} from "../frontend/syntax/ast";
import type { DataType, RecordType, Scalar, VirtualMethod, VirtualTable } from "./data-type";

/** A place in the user's code. Library code has none: what it does belongs to the user's call. */
export interface Site {
  readonly id: number;
  /** The whole access or call. */
  readonly node: Node;
  /** The variable that it is about: `slots` in `slots[i] = 1` and in `slots.push(1)`. */
  readonly subject: Node;
  /** The subject's own name; empty where there is none. */
  readonly name: string;
  /** The innermost statement around it. */
  readonly statement: Node;
  readonly owner: IrFunction;
}

export interface Access {
  readonly site?: Site | undefined;
  /** Bookkeeping (`[[deltalens::quiet]]`, guards of statics): part of the state, but never of a race. */
  readonly quiet?: boolean | undefined;
}

export type UnaryOperator = "neg" | "not" | "complement";
/** Both operands have the result's type, except that a shift count is an `i32`. Integers wrap. */
export type BinaryOperator = "add" | "sub" | "mul" | "div" | "rem" | "and" | "or" | "xor" | "shl" | "shr";
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export type Reach = "element" | "end";

/** Trees without side effects. They read registers and memory when the statement that holds them runs. */
export type Value = { readonly type: Scalar } &
  /** A bigint for 64- and 128-bit integers, else a number; always within the type's range. */
  (
    | {
        readonly op: "const";
        readonly value: number | bigint;
        readonly spelling?: string | undefined;
        /** Set where the value is this type's id. */
        readonly idOf?: DataType;
      }
    | { readonly op: "register"; readonly index: number }
    | { readonly op: "slot"; readonly slot: Slot }
    | { readonly op: "global"; readonly global: Global }
    /** A function pointer is the function's id. */
    | { readonly op: "function"; readonly target: IrFunction }
    | ({ readonly op: "load"; readonly address: Value } & Access)
    | { readonly op: "offset"; readonly base: Value; readonly bytes: number }
    /** `base + index * stride`, for an index of any integer type. `length` is that of the array, where it is one. */
    | {
        readonly op: "element";
        readonly base: Value;
        readonly index: Value;
        readonly stride: number;
        readonly length?: number | undefined;
        /** Whether it must come to an element, or may come to the end. Absent where the library is trusted. */
        readonly reach?: Reach | undefined;
        /** Not a `site`, since it is no access. */
        readonly stepSite?: Site | undefined;
      }
    | { readonly op: "unary"; readonly operator: UnaryOperator; readonly operand: Value }
    | {
        readonly op: "binary";
        readonly operator: BinaryOperator;
        readonly left: Value;
        readonly right: Value;
        readonly site?: Site | undefined;
      }
    | { readonly op: "compare"; readonly operator: Comparison; readonly left: Value; readonly right: Value }
    /** As C++ converts; to `bool` is `!= 0`. */
    | { readonly op: "convert"; readonly operand: Value }
    /** Evaluates only the side that it picks. */
    | { readonly op: "select"; readonly condition: Value; readonly whenTrue: Value; readonly whenFalse: Value }
    /** `object + table.offsetOf(target)`: a virtual base or a `dynamic_cast`. Null for null, or where there is none. */
    | { readonly op: "dynamicCast"; readonly object: Value; readonly target: RecordType }
    /** The id of `table.dynamicType`, as a `ptr`. */
    | { readonly op: "dynamicType"; readonly object: Value }
  );

export type Callee =
  | { readonly kind: "direct"; readonly target: IrFunction }
  | { readonly kind: "indirect"; readonly pointer: Value }
  /** Dispatches on the first argument, and adjusts it. */
  | { readonly kind: "virtual"; readonly method: VirtualMethod };

/**
 * Arguments come in this order: `this`; the address for a result of class type; the declared parameters, with
 * references and classes by address; for `...`, the address of the further arguments, each in 8 bytes.
 */
export interface Call {
  readonly op: "call";
  readonly callee: Callee;
  readonly args: readonly Value[];
  readonly result?: number | undefined;
  /** The block to go on in when an exception leaves the callee; without one it leaves this function too. */
  readonly unwind?: number | undefined;
  /** It ends an object's life. */
  readonly destroys?: boolean | undefined;
  /** For a function of the C library: the size of each array or member that an argument is spelt as the address of. */
  readonly rooms?: readonly (number | undefined)[] | undefined;
  readonly site?: Site | undefined;
}

/** Code that we could not model. */
export interface Unmodelled {
  readonly op: "unmodelled";
  readonly reason: string;
  readonly node: Node;
  /** A use of code that we cannot see, on which nothing here depends: analysis may go on past it, and say so. */
  readonly skippable: boolean;
}

export type Instruction =
  | Call
  | Unmodelled
  | { readonly op: "assign"; readonly register: number; readonly value: Value }
  | ({ readonly op: "store"; readonly address: Value; readonly value: Value } & Access)
  /** `site` is that of the write. */
  | ({
      readonly op: "copy";
      readonly to: Value;
      readonly from: Value;
      readonly type: DataType;
      readonly size: number;
      readonly fromSite?: Site | undefined;
    } & Access)
  | ({ readonly op: "zero"; readonly address: Value; readonly size: number } & Access)
  /** Writes `type.tables()` where `complete`, else what the object's present table gives for `during(type)`. */
  | { readonly op: "tables"; readonly object: Value; readonly type: RecordType; readonly complete: boolean };

export type Terminator =
  /** `site` is the user's loop, where this jump closes one. */
  | { readonly op: "jump"; readonly target: number; readonly site?: Site | undefined }
  | {
      readonly op: "branch";
      readonly condition: Value;
      readonly whenTrue: number;
      readonly whenFalse: number;
      readonly site?: Site | undefined;
    }
  | {
      readonly op: "switch";
      readonly value: Value;
      /** The value as it is written, and in `label` that of a case. */
      readonly node?: Node | undefined;
      readonly cases: readonly {
        readonly label?: Node | undefined;
        readonly value: number | bigint;
        readonly spelling?: string | undefined;
        readonly target: number;
      }[];
      readonly otherwise: number;
      readonly site?: Site | undefined;
    }
  | { readonly op: "return"; readonly value?: Value | undefined }
  | { readonly op: "unreachable" };

export interface Label {
  readonly name: string;
  readonly node: Node;
}

/** Storage whose life begins. It holds zeros for every engine, and only the sanitizer minds that nothing wrote them. */
export type Fresh =
  | {
      readonly kind: "register";
      readonly register: number;
      readonly type: Scalar;
      readonly dataType: DataType;
      readonly name: string;
      readonly declaration: Node | undefined;
    }
  | { readonly kind: "local"; readonly address: Value; readonly type: DataType }
  /** One that has just been allocated. `isZeroed` where the program asks for its zeros. */
  | { readonly kind: "block"; readonly address: Value; readonly isZeroed: boolean };

export interface BasicBlock {
  /** Each comes before the instruction of that index. Code that is derived from a body need not keep them. */
  readonly fresh?: readonly (Fresh & { readonly before: number })[] | undefined;
  /** Of the labelled statements that it is part of, if any. */
  readonly labels?: readonly Label[] | undefined;
  readonly instructions: readonly Instruction[];
  readonly terminator: Terminator;
}

/** What is left free after each variable of the user's in a frame, so that no other lies just past its end. */
export const GAP_BYTES = 4;

/** A local that lives in memory. Frames start zeroed. */
export interface Slot {
  readonly offset: number;
  readonly type: DataType;
  /** Absent for a temporary. */
  readonly name?: string | undefined;
  readonly declaration?: Node | undefined;
}

/** Assigned any number of times; zero at first. */
export interface Register {
  readonly type: Scalar;
  readonly name?: string | undefined;
  readonly dataType?: DataType | undefined;
  /** For a reference of the user's: its name, and its type as a pointer. */
  readonly reference?: { readonly name: string; readonly pointer: DataType } | undefined;
  /** For the result of a downcast: it is null or points to one of these, unless the behaviour is undefined. */
  readonly pointsTo?: RecordType | undefined;
}

export interface Body {
  /** The arguments arrive in the first registers. */
  readonly parameterCount: number;
  readonly registers: readonly Register[];
  readonly slots: readonly Slot[];
  /** A multiple of 16. */
  readonly frameSize: number;
  /** The first is the entry. Every cycle has an edge to a block of the same or a lower index. */
  readonly blocks: readonly BasicBlock[];
}

/** What is known of a function whose code we cannot see. */
export interface Unseen {
  /** Completes "Cannot fully analyse ...: ". */
  readonly reason: string;
  /** Takes the same arguments, and does the least that the type allows: builds the parts, or returns an empty object. */
  readonly blank: IrFunction;
  readonly givesReference: boolean;
  /** The arguments that point to a number or a pointer which it may write. */
  readonly outputs: readonly { readonly index: number; readonly type: Scalar }[];
}

export interface IrFunction {
  /** Never 0. */
  readonly id: number;
  /** With its scopes. */
  readonly name: string;
  readonly simpleName: string;
  readonly library: boolean;
  /** Installed, vendored or fetched code: what it does belongs to the user's call. */
  readonly dependency?: boolean;
  /** A library function that has no body: each engine implements it under this name. */
  readonly intrinsic: IntrinsicName | undefined;
  /** The class of a non-static member. */
  readonly owner: RecordType | undefined;
  /** Declared, and defined nowhere that we can see. Its body is one `unmodelled` instruction. */
  readonly isUndefined: boolean;
  /** Set where it has no body, and its type is known. */
  readonly unseen?: Unseen | undefined;
  readonly isConst: boolean;
  readonly returns: Scalar | undefined;
  /** What a `Call` passes, by the declaration: also for an intrinsic, and for a body that cannot be typed. */
  readonly parameters?: readonly Scalar[] | undefined;
  readonly tags: readonly FunctionRole[];
  /** The definition where there is one. */
  readonly declaration: FunctionDeclaration | undefined;
  /** Types and lowers on first use, and never throws: what fails becomes an `unmodelled` instruction. */
  body(): Body;
}

/** Whether what it does belongs to the user's call. */
export const isSiteless = ({ library, dependency = false }: IrFunction): boolean => library || dependency;

export interface Global {
  readonly id: number;
  readonly name: string;
  readonly type: DataType;
  readonly isConst: boolean;
  readonly library: boolean;
  readonly tags: readonly VariableRole[];
  readonly declaration: Node | undefined;
  /** The contents of a string literal; other globals start zeroed. */
  readonly bytes?: Uint8Array | undefined;
  /** Gives it its first value, and has no other effect: run once before its address is used, and never undone. */
  readonly initializer?: IrFunction | undefined;
  /** Does for a further thread what start-up does to a `thread_local` variable. */
  readonly threadInitializer?: IrFunction;
}

/** A class of the user's that derives from `sc_module`. */
export interface ModuleClass {
  readonly type: RecordType;
  /** Constructs one with `new`, named after its class and with default values for all else; returns its address. */
  readonly construct: IrFunction;
  /** Whether anything but its name has to be made up. */
  readonly takesArguments: boolean;
}

/** A method of an interface, as a stand-in calls it. */
export interface InterfaceMethod {
  readonly name: string;
  readonly method: VirtualMethod;
  /** The interface that declares it. */
  readonly owner: RecordType;
  /** Calls it on the callee of the running stand-in, which is an `owner`, with that one's values as its arguments. */
  readonly call: IrFunction;
}

/** A class of the user's whose constructor declares processes. */
export interface ProcessHolder {
  readonly name: string;
  /** As that of its `RecordType`. */
  readonly declaration: Node;
  readonly processes: number;
  /** By its syntax alone. */
  clashes(): readonly Clash[];
}

export interface ClashingProcess {
  readonly name: string;
  readonly accesses: readonly { readonly member: string; readonly node: Node; readonly writes: boolean }[];
}

/** Two processes of a class with one trigger, of which one changes a member that the other uses. */
export interface Clash {
  readonly trigger: string;
  readonly processes: readonly [ClashingProcess, ClashingProcess];
}

/** An object that exists already. */
export interface PlacedObject {
  readonly type: RecordType;
  readonly start: number;
}

/** What a probe gives of its expression: a `bool`, an `f64` or a `ptr`. */
export type ProbeResult = "truth" | "number" | "address";

/** An expression from outside the source, as a function without parameters. `type` is the expression's own. */
export interface Probe {
  readonly entry: IrFunction;
  readonly type: DataType;
}

/**
 * What an update took away. All else is the same object as before. A body goes with any function, type or global that
 * it names, but not with the bodies of its callees, nor with the target of a pointer type.
 */
export interface Dropped {
  /** The functions that had a body which no longer holds, those that are gone too. */
  readonly bodies: ReadonlySet<IrFunction>;
  /** Gone: if they are declared still, then as other objects. */
  readonly functions: ReadonlySet<IrFunction>;
  readonly types: ReadonlySet<DataType>;
  readonly globals: ReadonlySet<Global>;
  /** Whether `startUp` or `findFunction` would now give something other than it did. */
  readonly entryPoints: boolean;
  /** Whether more changed than what some functions do: a declaration, or a body that types or constants come from. */
  readonly beyondBodies: boolean;
}

/** A whole linked design. Everything in it is made on demand. */
export interface Program {
  /** The dynamic initialisers of the user's globals, in order. */
  startUp(): readonly IrFunction[];
  /** A function at namespace scope, such as `sc_main` or `sc_core::sc_stop`; the first overload that is defined. */
  findFunction(qualifiedName: string): IrFunction | undefined;
  /** Every function of the user's that has a body and is no template, members too. */
  userFunctions(): readonly IrFunction[];
  /** A template is there once, with made-up arguments: all its instances share `type.declaration`. */
  moduleClasses(): readonly ModuleClass[];
  /** For any class of the user's that is a module and not abstract, an instance of a template too. */
  moduleClassOf(type: RecordType): ModuleClass | undefined;
  /** The pure virtual methods of an interface and of its bases, as far as their arguments can be made up. */
  interfaceMethods(type: RecordType): readonly InterfaceMethod[];
  processHolders(): readonly ProcessHolder[];
  /** The declarations at namespace scope that could not be parsed. */
  readonly damage: readonly Invalid[];
  /** The expression can name the `objects`, and all that is declared at namespace scope. */
  probe(
    expression: Expression,
    objects: ReadonlyMap<string, PlacedObject | undefined>,
    result: ProbeResult,
  ): Probe | Pick<Unmodelled, "reason" | "node">;
  /** Those that have been named so far, and any that are while one iterates. Their order depends on the history. */
  functions(): Iterable<IrFunction>;
  types(): Iterable<DataType>;
  functionById(id: number): IrFunction | undefined;
  typeById(id: number): DataType | undefined;
  tableById(id: number): VirtualTable | undefined;
  siteById(id: number): Site | undefined;
  /**
   * Becomes the program of `units`: a later version of the same ones, or those of another design from the same parser.
   * Undefined where it cannot, and is then of no further use.
   */
  update(units: readonly TranslationUnit[]): Dropped | undefined;
  /** What existed when this was last called, or before the first update, can be found by its id until the next call. */
  release(): void;
  /** The bodies, as their declarations give them, on which anything may depend that was asked for since the last update. */
  bodiesUsed(): ReadonlySet<() => FunctionBody>;
  /** Grows whenever anything is dropped. */
  revision(): number;
}

/** Runs a function without parameters for the front end, which needs the value of a `constexpr` call. */
export type ConstantRunner = (program: Program, entry: IrFunction) => number | bigint;

/** With the instances of templates that are in use. */
export function functionsOfUser(program: Program): Set<IrFunction> {
  const functions = new Set(program.userFunctions());
  for (const fn of program.functions()) if (!fn.library && fn.declaration) functions.add(fn);
  return functions;
}
