// Declares the files of all units in the order in which a compiler reads them, so that none sees what comes later.
import { spanOf } from "../../syntax/ast";
import type { Inclusion } from "../../preprocess/preprocessor";
import type * as ast from "../../syntax/ast";
import { append, Scope } from "../model/scope";
import type { World } from "../model/world";
import { CHAR, UNSIGNED_PLAIN_CHAR } from "../model/types";
import { declareAll } from "./declare";
import { groupBy } from "../../../base/groups";

/** The library model needs it. */
const OLDEST_STANDARD = 2017;

/** A file that is declared as far as `next`. */
interface Reading {
  readonly scope: Scope;
  readonly declarations: readonly ast.Declaration[];
  next: number;
}

/** `until` is an `#include` in the file. */
function readOn(reading: Reading, until?: Inclusion): void {
  const { declarations, scope } = reading;
  const from = reading.next;
  const isBefore = (declaration: ast.Declaration): boolean =>
    !until || spanOf(declaration).start < until.include.span.start;
  while (reading.next < declarations.length && isBefore(declarations[reading.next]!)) reading.next++;
  if (reading.next > from) declareAll(declarations.slice(from, reading.next), scope);
}

function declareUnit(
  world: World,
  { files, inclusions }: ast.TranslationUnit,
  declared: Set<ast.ParsedFile>,
  dependencies: ReadonlySet<string>,
): void {
  const unit = world.identities.unit(files);
  const readings = new Map<string, Reading[]>();
  const fresh = files.filter((file) => !declared.has(file));
  const inOrder = fresh.map((file) => {
    const source = { file, unit, isDependency: dependencies.has(file.path) };
    const scope = file.library
      ? world.identities.scope(file, world.global, source, false)
      : world.global.seenFrom(source);
    const reading = { scope, declarations: file.declarations, next: 0 };
    declared.add(file);
    append(readings, file.path, reading);
    return reading;
  });
  const firstInclusions = new Map(inclusions.toReversed().map((each) => [each.target, each]));
  const mainPath = files.at(-1)?.path;
  const reach = (path: string, depth: number): void => {
    const inclusion = firstInclusions.get(path);
    if (!inclusion || path === mainPath || depth > files.length + inclusions.length) return;
    reach(inclusion.includer, depth + 1);
    const [includer] = readings.get(inclusion.includer) ?? [];
    if (includer) readOn(includer, inclusion);
  };
  for (const reading of inOrder) {
    const { path, library } = reading.scope.source!.file;
    if (!library) reach(path, 0);
    readOn(reading);
  }
}

/** What holds for a whole program, and for all that is typed in it. */
export function dialectOf(units: readonly ast.TranslationUnit[]): Pick<World, "char" | "standard"> {
  const isUnsigned = units.length > 0 && units.every(({ unsignedChar }) => unsignedChar);
  let standard = OLDEST_STANDARD;
  for (const { language, standardYear = 0 } of units)
    if (language === "c++") standard = Math.max(standard, standardYear);
  return { char: isUnsigned ? UNSIGNED_PLAIN_CHAR : CHAR, standard };
}

export function declareUnits(world: World, units: readonly ast.TranslationUnit[]): void {
  const declared = new Set<ast.ParsedFile>();
  const dependencies = new Set<string>();
  for (const unit of units) for (const path of unit.dependencies) dependencies.add(path);
  // What a header defines for both languages is taken as C++ has it, which may add members and nests its types.
  for (const language of ["c++", "c"])
    for (const unit of units) if (unit.language === language) declareUnit(world, unit, declared, dependencies);
}

const inputs = new WeakMap<ast.TranslationUnit, readonly unknown[]>();

/**
 * All that `declareUnits` takes from a unit. It must first be asked for while the unit is current, since the positions
 * of its declarations follow the text.
 */
export function inputsOf(unit: ast.TranslationUnit): readonly unknown[] {
  let known = inputs.get(unit);
  if (known) return known;
  const files = groupBy(
    unit.files.filter(({ library }) => !library),
    ({ path }) => path,
  );
  const places = unit.inclusions.flatMap(({ includer, target, include }) => [
    target,
    ...(files.get(includer) ?? []).map(({ declarations }) =>
      declarations.findIndex((each) => spanOf(each).start >= include.span.start),
    ),
  ]);
  inputs.set(unit, (known = [unit.language, ...unit.files, ...unit.dependencies, ...places]));
  return known;
}
