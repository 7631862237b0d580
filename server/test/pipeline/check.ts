// Checks sources that are held in memory, with every rule and in this process.
import { resolve } from "node:path";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { Check } from "../../src/pipeline/check";
import { loadConfiguration } from "../../src/project/configuration";
import { LiveDesign } from "../../src/pipeline/live-design";
import { Project } from "../../src/pipeline/project";
import { repairRaces } from "../../src/pipeline/repairs";
import { createServices } from "../../src/pipeline/services";
import { unusedSuppressions } from "../../src/pipeline/unused-suppressions";

export const FOLDER = resolve("/project");

export function rethrow(error: unknown): never {
  throw error;
}

/** Each finding comes with the `text` that it underlines, and its `line`. */
export async function check(sources: string | Record<string, string>, { withFixes = true } = {}) {
  const named = Object.entries(typeof sources === "string" ? { "design.cpp": sources } : sources);
  const texts = Object.fromEntries(named.map(([name, text]) => [resolve(FOLDER, name), text]));
  const files = new MemoryFileSystem(texts);
  const parser = await UnitParser.create(files);
  const configurationFile = Object.keys(texts).find((file) => file.endsWith("deltalens.json"));
  const sourceFiles = Object.keys(texts).filter((file) => file !== configurationFile);
  const configuration = await loadConfiguration(files, configurationFile, {});
  const solver = new Z3Solver();
  const services = createServices(parser, solver, { logFault: rethrow });
  const checks = new Project(parser, configuration, sourceFiles).designs.map(
    (design) => new Check(new LiveDesign(services, configuration, design)),
  );
  try {
    for (const each of checks) {
      await each.runSchedules();
      await each.runStatic();
      await each.runSolver();
      if (withFixes) await repairRaces(each);
    }
  } finally {
    await solver.close();
  }
  const unused = unusedSuppressions(
    checks.map((each) => each.summary()),
    parser,
  );
  return [...checks.flatMap((each) => each.report().findings), ...unused].map((finding) => {
    const { file, start, end } = finding.span;
    return {
      ...finding,
      text: parser.text(file)!.slice(start, end),
      line: parser.lines(file)!.positionAt(start).line + 1,
    };
  });
}
