// Finds the designs among files and folders, and those that one file belongs to.
import { basename, dirname, join, resolve } from "node:path";
import { spelledAsOnDisk } from "../source/spelling";
import type { UnitParser } from "../syntax/unit-parser";
import { ProjectError, type DesignSources, type ProjectSettings } from "./design-sources";
import { isHeaderPath, isSourcePath, isWithin, nearestFirst } from "./file-tree";
import { Linker } from "./linker";
import { Survey } from "./survey";

/** A header that all of a project's test benches share is analysed through the nearest few. */
const MAX_DESIGNS_OF_FILE = 3;
/** Programs that are linked in search of one which takes a file that its root does not include. */
const MAX_PROGRAMS_TRIED = 24;
/** A file that does not use SystemC may still serve a model, but is no reason to read a large workspace through. */
const NEIGHBOURS_OF_PLAIN_FILE = 100;

/** Where to look for the rest of a file's project when no folder is given. */
function surroundings(file: string): string[] {
  const folder = dirname(file);
  return /^(?:src|source|sources)$/i.test(basename(folder)) ? [folder, join(dirname(folder), "include")] : [folder];
}

function programsWith(survey: Survey, linker: Linker, file: string, neighbours: readonly string[]): DesignSources[] {
  const roots = neighbours.filter((path) => survey.of(path).mentionsMain);
  const { reaches } = survey.of(file);
  const rank = (root: string): number => {
    const reached = survey.of(root).reaches;
    return reached.has(file) ? 0 : [...reaches].some((path) => reached.has(path)) ? 1 : 2;
  };
  const designs: DesignSources[] = [];
  const ranked = roots.map((root) => ({ root, rank: rank(root) })).sort((a, b) => a.rank - b.rank);
  for (const { root } of ranked.slice(0, MAX_PROGRAMS_TRIED)) {
    const design = linker.isProgram(root) ? linker.link(root) : undefined;
    if (design?.files.has(file) && designs.push(design) === MAX_DESIGNS_OF_FILE) break;
  }
  return designs;
}

/** The programs that `file` is part of, or else the open design of a source that includes it. */
function designsAround(survey: Survey, linker: Linker, file: string): DesignSources[] {
  if (isSourcePath(file) && linker.isProgram(file)) return [linker.link(file)];
  const others = nearestFirst(survey.sources, file).filter((path) => path !== file);
  const neighbours = survey.of(file).usesSystemC ? others : others.slice(0, NEIGHBOURS_OF_PLAIN_FILE);
  const programs = programsWith(survey, linker, file, neighbours);
  if (programs.length > 0) return programs;
  const includer = neighbours.find((path) => survey.of(path).usesSystemC && survey.of(path).reaches.has(file));
  const design = includer === undefined ? undefined : linker.link(includer);
  return design?.files.has(file) ? [design] : [];
}

/** The designs that a file in the editor belongs to; none for plain C++ that no model uses. */
export function designsOfFile(
  parser: UnitParser,
  file: string,
  root: string | undefined,
  settings: ProjectSettings = {},
): DesignSources[] {
  if (settings.exclude?.(file)) return [];
  const survey = new Survey(parser, root !== undefined && isWithin(file, root) ? [root] : surroundings(file), settings);
  const linker = new Linker(survey);
  const designs = designsAround(survey, linker, file);
  return designs.length === 0 && survey.of(file).usesSystemC ? [linker.link(file)] : designs;
}

/** Open designs for those of `files` that are in no design yet, less those that another of them covers. */
function openDesigns(linker: Linker, files: readonly string[], covered: Set<string>): DesignSources[] {
  let designs: DesignSources[] = [];
  for (const file of files) {
    if (covered.has(file)) continue;
    const design = linker.link(file);
    designs = [...designs.filter(({ root }) => !design.files.has(root)), design];
    for (const path of design.files) covered.add(path);
  }
  return designs;
}

function checkExists(parser: UnitParser, path: string): void {
  const kind = parser.fileSystem.kind(path);
  if (!kind) throw new ProjectError(`cannot read ${path}: no such file or folder`);
  const source = kind === "file" ? parser.sources.load(path) : undefined;
  if (typeof source === "string") throw new ProjectError(source);
}

/**
 * Each `sc_main` with the sources that it needs, then the SystemC code that none of them reaches. Plain C++ in a
 * folder is left alone; a file that is named is always analysed, and with one program, as part of it.
 */
export function findDesigns(
  parser: UnitParser,
  paths: readonly string[],
  settings: ProjectSettings = {},
): DesignSources[] {
  const named = [...new Set(paths.map((path) => spelledAsOnDisk(parser.fileSystem, resolve(path))))];
  for (const path of named) checkExists(parser, path);
  const folders = named.filter((path) => parser.fileSystem.kind(path) === "folder");
  const files = named.filter((path) => !folders.includes(path));
  const survey = new Survey(parser, [...new Set([...folders, ...files.flatMap(surroundings)])], settings);
  const linker = new Linker(survey);
  const found = folders.length === 0 ? [] : survey.tree.files.filter((path) => folders.some((f) => isWithin(path, f)));

  const namedSources = files.filter((path) => !isHeaderPath(path));
  const roots = [...new Set([...namedSources, ...found.filter(isSourcePath)])].filter((path) => linker.isProgram(path));
  const companions = roots.length === 1 ? namedSources.filter((path) => path !== roots[0]) : [];
  const designs = roots.map((root) => linker.link(root, companions));
  const covered = new Set(designs.flatMap((design) => [...design.files]));
  // A source that cannot be read may be a model too, and as a design it gets a finding that says why.
  const isUnreadable = (path: string): boolean => isSourcePath(path) && parser.source(path) === undefined;
  const modelled = (path: string): boolean => !covered.has(path) && (survey.of(path).usesSystemC || isUnreadable(path));

  designs.push(...openDesigns(linker, [...namedSources, ...found.filter(isSourcePath).filter(modelled)], covered));
  const namedHeaders = files.filter(isHeaderPath);
  for (const header of namedHeaders) {
    const [design] = covered.has(header) ? [] : designsAround(survey, linker, header);
    if (design) designs.push(design);
    for (const path of design?.files ?? []) covered.add(path);
  }
  designs.push(...openDesigns(linker, [...namedHeaders, ...found.filter(isHeaderPath).filter(modelled)], covered));
  return designs;
}
