// Declares the files of all units in the order in which a compiler reads them, so that none sees what comes later.
import { spanOf } from "../../syntax/ast";
import type { Inclusion } from "../../preprocess/preprocessor";
import type * as ast from "../../syntax/ast";
import { append, Scope, World } from "../model/scope";
import { UNSIGNED_PLAIN_CHAR } from "../model/types";
import { declareAll } from "./declare";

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

function declareUnit(world: World, { files, inclusions }: ast.TranslationUnit, declared: Set<ast.ParsedFile>): void {
  const unit = new Set(files);
  const readings = new Map<string, Reading[]>();
  const fresh = files.filter((file) => !declared.has(file));
  const inOrder = fresh.map((file) => {
    const reading = { scope: world.global.seenFrom({ file, unit }), declarations: file.declarations, next: 0 };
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

export function declareUnits(world: World, units: readonly ast.TranslationUnit[]): void {
  const declared = new Set<ast.ParsedFile>();
  if (units.length > 0 && units.every(({ unsignedChar }) => unsignedChar)) world.char = UNSIGNED_PLAIN_CHAR;
  for (const { language, standardYear = 0 } of units)
    if (language === "c++") world.standard = Math.max(world.standard, standardYear);
  // What a header defines for both languages is taken as C++ has it, which may add members and nests its types.
  for (const language of ["c++", "c"])
    for (const unit of units) if (unit.language === language) declareUnit(world, unit, declared);
}
