// What a file defines and what it only declares, closely enough to tell which sources belong together.
import type {
  Declaration,
  FunctionDeclaration,
  Name,
  ParsedFile,
  TypeNode,
  VariableDeclaration,
} from "../frontend/syntax/ast";
import { textOf } from "../frontend/syntax/ast";

export interface LinkSymbol {
  /** The last two parts of its name and its number of parameters, which no typedef or using-directive can hide. */
  readonly key: string;
  /** Its whole name and its parameter types, as written. */
  readonly signature: string;
  /** A word that any source which defines it must contain. */
  readonly word: string;
}

/** Plain data. */
export interface FileSymbols {
  readonly path: string;
  /** Whether it has no declaration of any kind. */
  readonly isEmpty: boolean;
  readonly defined: LinkSymbol[];
  /** Those definitions of which a second one in the program would be an error. */
  readonly strong: LinkSymbol[];
  readonly declared: LinkSymbol[];
}

interface FileContents {
  readonly symbols: FileSymbols;
  /** Of its functions and classes, internal ones too. */
  readonly names: Set<string>;
  readonly classNames: string[];
  /** Those that it defines outside functions and classes, and that may be initialised by running code. */
  readonly globals: VariableDeclaration[];
}

interface Context {
  readonly path: readonly string[];
  readonly inClass?: boolean;
  /** In an unnamed namespace. */
  readonly internal?: boolean;
  readonly templated?: boolean;
  /** In a specialisation of a class template, whose members are not those that the template declares. */
  readonly specialised?: boolean;
}

const idsOf = (name: Name): string[] => name.parts.map((part) => part.id);

function spellType(type: TypeNode): string {
  if (type.kind === "builtin") return type.name;
  if (type.kind === "named") return type.name.parts.at(-1)!.id;
  if (type.kind === "const" || type.kind === "volatile") return spellType(type.inner);
  return "inner" in type ? spellType(type.inner) + (type.kind === "reference" ? "&" : "*") : type.kind;
}

function isDefinition(declaration: FunctionDeclaration | VariableDeclaration, { inClass }: Context): boolean {
  if (declaration.kind === "function") return declaration.body !== undefined || declaration.definedAs !== undefined;
  return declaration.initializer !== undefined || declaration.inline === true || !(inClass ?? declaration.extern);
}

function addSymbol(
  declaration: FunctionDeclaration | VariableDeclaration,
  context: Context,
  { symbols, names, globals }: FileContents,
): void {
  const { inClass = false, templated = false } = context;
  const isField = declaration.kind === "variable" && inClass && !declaration.static;
  if (!declaration.name || isField) return;
  if (declaration.kind === "function") names.add(declaration.name.parts.at(-1)!.id);
  else if (!inClass && !declaration.constexpr && isDefinition(declaration, context)) globals.push(declaration);
  if (context.internal || (declaration.static && !inClass)) return;
  const path = [...(declaration.friend ? context.path.slice(0, -1) : context.path), ...idsOf(declaration.name)];
  const parameters = declaration.kind === "function" ? declaration.type.parameters : undefined;
  const isInternal = declaration.type.kind === "const" && !declaration.extern;
  const own = path.at(-1)!;
  const symbol = {
    key: `${path.slice(-2).join("::")}/${parameters?.length ?? ""}`,
    signature: `${path.join("::")}(${parameters?.map(({ type }) => spellType(type)).join() ?? ""})`,
    word: inClass && !declaration.friend ? (path.at(-2) ?? own) : /^operator\b/.test(own) ? "operator" : own,
  };
  const isDefined = isDefinition(declaration, context);
  if (isDefined && context.specialised) return;
  const mayRepeat = inClass || templated || isInternal || declaration.inline === true || declaration.constexpr === true;
  (isDefined ? symbols.defined : symbols.declared).push(symbol);
  if (isDefined && !mayRepeat) symbols.strong.push(symbol);
}

function collect(declarations: readonly Declaration[], context: Context, contents: FileContents): void {
  for (const declaration of declarations) {
    switch (declaration.kind) {
      case "function":
      case "variable":
        addSymbol(declaration, context, contents);
        break;
      case "namespace":
        if (declaration.name)
          collect(declaration.members, { ...context, path: [...context.path, declaration.name] }, contents);
        else collect(declaration.members, { ...context, internal: true }, contents);
        break;
      case "class":
        if (declaration.name) {
          const path = [...context.path, ...idsOf(declaration.name)];
          contents.names.add(path.at(-1)!);
          contents.classNames.push(path.at(-1)!);
          const specialised = declaration.name.parts.at(-1)?.templateArguments !== undefined;
          collect(declaration.members, { ...context, path, inClass: true, specialised }, contents);
        }
        break;
      case "template":
        collect([declaration.declaration], { ...context, templated: true }, contents);
        break;
      case "ambiguous":
        // `T x(y);` may declare a function or define a variable.
        collect([declaration.ifYes], context, contents);
        collect([declaration.ifNo], { ...context, templated: true }, contents);
        break;
      default:
    }
  }
}

const known = new WeakMap<ParsedFile, FileContents>();

export function contentsOf(file: ParsedFile): FileContents {
  let contents = known.get(file);
  if (!contents) {
    const symbols = { path: file.path, isEmpty: file.declarations.length === 0, defined: [], strong: [], declared: [] };
    known.set(file, (contents = { symbols, names: new Set(), classNames: [], globals: [] }));
    collect(file.declarations, { path: [] }, contents);
  }
  return contents;
}

/**
 * What decides which other sources the file brings into a design, or is brought in by. Fields, types, enumerations,
 * constants and the members that a class defines within itself do not.
 */
export function linkageOf(file: ParsedFile): string[] {
  const { symbols, classNames, globals } = contentsOf(file);
  const free = symbols.defined.filter(({ key, word }) => !key.startsWith(`${word}::`));
  const signatures = [symbols.declared, symbols.strong, free].map((list) => list.map(({ signature }) => signature));
  return [...signatures.flatMap((list) => [...list, ""]), ...classNames, ...globals.map(textOf)];
}
