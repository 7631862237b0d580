// All translation units of a design as one program.
//
// After an edit outside function bodies the namespaces are filled afresh, which resolves next to nothing and so is
// quick. Unchanged items get their old entities back (`Identities`). Then each look-up that some query has made is
// repeated, and only where one finds something else is anything forgotten.
import { Cell, Observation } from "../../../base/queries";
import type * as ast from "../../syntax/ast";
import type { ClassEntity, ClassTemplate, Defined, FunctionEntity, Variable } from "./entities";
import { Identities } from "./identities";
import { Scope, type Completion } from "./scope";
import type { Expr } from "./tree";
import type { Type } from "./types";

/** What one pass over the declarations has found, beside the names in namespaces. */
export class Declared {
  /** Qualified definitions, by `Qualifier::name`, with the qualifier's own name for an alias. */
  readonly outOfLine = new Map<string, Completion[]>();
  /** The user's variables of static storage, in the order of their definitions. */
  readonly userGlobals: (Variable | Pick<Completion, "name" | "scope">)[] = [];
  readonly userFunctions: (FunctionEntity | Completion)[] = [];
  readonly userClasses: ClassEntity[] = [];
  readonly userClassTemplates: ClassTemplate[] = [];
  /** Declarations at namespace scope that could not be parsed. */
  readonly damage: ast.Invalid[] = [];
  /** The functions and variables with C linkage that are defined, by name. */
  readonly cSymbols = new Map<string, FunctionEntity | Variable>();
  /** The definitions of types without a name at namespace scope, by their place. */
  readonly unnamedTypes = new Map<string, Defined<ast.Node>[]>();
  readonly namespaces: Scope[] = [];
  /** How many declarations have a position. */
  positions = 0;
}

interface BodyRead {
  readonly read: () => ast.FunctionBody;
  readonly body: ast.FunctionBody;
  readonly reader: Cell;
  readonly shapesOthers: boolean;
}

export class World {
  /** Owns what is made outside any query. */
  readonly forever = new Cell();
  readonly global: Scope = new Scope(this, undefined);
  readonly identities = new Identities();
  /** For whoever wants one entry, `outOfLine` and `cSymbol` depend on that alone; `everything` depends on all. */
  declared = new Declared();
  /** The latest pass over the declarations. It has to be repeated when anything that it resolved changes. */
  pass = new Cell();
  /** The year of the latest standard that a unit is compiled for. */
  readonly standard: number;
  /** What plain `char` is. */
  readonly char: Type;
  /** How many instantiations are under way, one within the other. */
  depth = 0;
  /** By template. */
  readonly instanceCounts = new WeakMap<object, number>();
  isPassUnderWay = false;
  /** A query has added to the namespaces since the look-ups were last repeated. */
  private areAnswersStale = false;
  /** Those of the namespaces' tables, which run no query. */
  private readonly lookUps = new Set<Observation>();
  private readonly otherObservations = new Set<Observation>();
  private readonly watchedOutOfLine = new Map<string, Observation>();
  private readonly watchedCSymbols = new Map<string, Observation>();
  /** What queries have added to the namespaces, as `struct X*` does where it is the first to mention `X`. */
  private readonly lateDeclarations = new Set<() => void>();
  /** By the path of their file. */
  private readonly bodiesRead = new Map<string | undefined, Set<BodyRead>>();

  constructor(
    { standard, char }: Pick<World, "standard" | "char">,
    /** Runs an expression that folding alone cannot evaluate. */
    readonly evaluate: (expr: Expr) => bigint | number,
  ) {
    this.standard = standard;
    this.char = char;
    this.global.namespaceName = "";
    this.global.lifetime = this.forever;
  }

  /** Whether the pass itself is at work, and no query within it. */
  get isDeclaring(): boolean {
    return this.isPassUnderWay && Cell.running === this.pass;
  }

  /** Whether a look-up has to be recorded. The pass repeats its own anyway. */
  get isWatching(): boolean {
    const { running } = Cell;
    return running !== undefined && running !== this.pass;
  }

  everything(): Declared {
    this.pass.read();
    return this.declared;
  }

  outOfLine(key: string): readonly Completion[] {
    const question = () => this.declared.outOfLine.get(key) ?? [];
    this.watch(this.watchedOutOfLine, key, question);
    return question();
  }

  cSymbol(name: string): FunctionEntity | Variable | undefined {
    this.watch(this.watchedCSymbols, name, () => [this.declared.cSymbols.get(name)]);
    return this.declared.cSymbols.get(name);
  }

  /** Makes the running query depend on the answer to a question about the tables, which `watched` holds under `key`. */
  watch<K>(watched: Map<K, Observation>, key: K, question: () => readonly unknown[]): void {
    if (!this.isWatching) return;
    let observation = watched.get(key);
    if (!observation) {
      watched.set(key, (observation = new Observation(question, watched, key)));
      this.lookUps.add(observation);
    }
    observation.read();
  }

  /** The running query depends on the answer, and not on how that came about. */
  observeList<T>(question: () => readonly T[]): readonly T[] {
    if (!this.isWatching) return question();
    const observation = new Observation(question);
    const answer = this.pass.run(() => observation.noteAnswer()) as readonly T[];
    this.otherObservations.add(observation);
    observation.read();
    return answer;
  }

  observe<T>(question: () => T): T {
    return this.observeList(() => [question()])[0] as T;
  }

  /** Makes an addition to the namespaces. One that a query makes lasts as long as that does. */
  addToNamespaces(add: () => void): void {
    add();
    if (this.isDeclaring) return;
    this.lateDeclarations.add(add);
    this.areAnswersStale = true;
    Cell.running?.onInvalidate(() => {
      this.lateDeclarations.delete(add);
      this.pass.invalidate();
    });
  }

  /** The running query depends on the body's text. `shapesOthers` where types or constants may come from that. */
  bodyOf(read: () => ast.FunctionBody, { source }: Scope, shapesOthers = false): ast.FunctionBody {
    const body = read();
    const reader = Cell.running;
    if (reader?.isValid && !source?.file.isFixed) {
      const entry = { read, body, reader, shapesOthers };
      const inFile = this.bodiesRead.get(source?.file.path) ?? new Set();
      this.bodiesRead.set(source?.file.path, inFile.add(entry));
      reader.onInvalidate(() => inFile.delete(entry));
    }
    return body;
  }

  /** The bodies that have been read, less those that only the `spare` queries have, and for themselves alone. */
  bodiesReadBut(spare: ReadonlySet<Cell | undefined>): BodyRead["read"][] {
    return [...this.bodiesRead.values()]
      .flatMap((inFile) => [...inFile])
      .flatMap(({ read, reader, shapesOthers }) => (shapesOthers || !spare.has(reader) ? read : []));
  }

  /** In the files with these paths, or in all. Says whether any of them shapes others. */
  forgetEditedBodies(paths: Iterable<string | undefined> = this.bodiesRead.keys()): boolean {
    const edited: BodyRead[] = [];
    for (const path of paths)
      for (const each of this.bodiesRead.get(path) ?? []) if (each.read() !== each.body) edited.push(each);
    for (const { reader } of edited) reader.invalidate();
    return edited.some(({ shapesOthers }) => shapesOthers);
  }

  /** Fills the namespaces afresh through `declareAll`, and forgets what no longer holds. That may be the pass itself. */
  declare(declareAll: () => void): void {
    const note = (each: Observation) => (this.areAnswersStale ? each.noteAnswerAfresh() : each.noteAnswer());
    this.pass.run(() => this.forEachObservation(this.lookUps, note));
    this.areAnswersStale = false;
    this.pass.invalidate();
    const pass = (this.pass = new Cell());
    const late = [...this.lateDeclarations];
    for (const namespace of [this.global, ...this.declared.namespaces]) namespace.clear();
    this.declared = new Declared();
    this.isPassUnderWay = true;
    pass.run(declareAll);
    this.isPassUnderWay = false;
    if (!this.identities.finish()) pass.invalidate();
    for (const add of late) if (this.lateDeclarations.has(add)) add();
  }

  /** After `declare`: forgets the queries whose look-ups find something else now. */
  recheck(): void {
    const { pass } = this;
    pass.run(() => {
      this.forEachObservation(this.lookUps, (each) => each.recheck());
      // These may run queries, which is wasted on a pass that has to be repeated.
      this.forEachObservation(this.otherObservations, (each) => pass.isValid && each.recheck());
    });
  }

  /** Releases those that nothing depends on. */
  private forEachObservation(observations: Set<Observation>, visit: (each: Observation) => unknown): void {
    for (const observation of observations) {
      if (observation.isRead) visit(observation);
      else observation.invalidate();
      if (!observation.isValid) observations.delete(observation);
    }
  }
}
