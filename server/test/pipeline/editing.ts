// A workspace on files in memory, driven as the editor's worker drives it.
import { resolve } from "node:path";
import { afterAll } from "vitest";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import type { Overview, Report, ReportedFinding } from "../../src/pipeline/report";
import { Cancelled } from "../../src/pipeline/services";
import { Workspace } from "../../src/editor/workspace";
import { FOLDER } from "./check";

/** For the tests of one file, since Z3 is slow to start. */
export function sharedSolver(): Z3Solver {
  const solver = new Z3Solver();
  afterAll(() => solver.close());
  return solver;
}

/** All the files are open, but for those that are `closed`. */
export async function openWorkspace(
  solver: Z3Solver,
  initial: Readonly<Record<string, string>>,
  closed: string[] = [],
) {
  const texts = { ...initial };
  let findings = new Map<string, readonly ReportedFinding[]>();
  const overviews = new Map<string, Overview>();
  const reports: Report[] = [];
  let checksLeft = Infinity;
  const workspace = await Workspace.create(
    new MemoryFileSystem(Object.fromEntries(closed.map((name) => [resolve(FOLDER, name), texts[name]]))),
    {
      solver,
      checkCancelled() {
        if (checksLeft-- <= 0) throw new Cancelled();
      },
      publish(result) {
        if (result.kind === "report") reports.push(result.report);
        if (result.kind === "designs") findings = new Map(result.designs.map(({ id }) => [id, []]));
        else if (result.kind === "report") findings.set(result.design, result.report.findings);
        else if (result.kind === "overview") overviews.set(result.design, result.overview);
        else if (result.kind === "settled") findings.set("", result.findings);
      },
      log: () => undefined,
      pause: () => Promise.resolve(),
      fixRequests: async () => [{ keys: [...findings.values()].flat().map(({ key }) => key), done: () => undefined }],
    },
  );
  workspace.apply({
    settings: { roots: new Map([[FOLDER, {}]]), overrides: {} },
    texts: Object.entries(texts)
      .filter(([name]) => !closed.includes(name))
      .map(([name, text]) => [resolve(FOLDER, name), text]),
  });

  return {
    texts,
    workspace,
    /** All so far. */
    reports,
    write(name: string, text: string) {
      texts[name] = text;
      workspace.apply({ texts: [[resolve(FOLDER, name), text]] });
    },
    replace(name: string, old: string, text: string) {
      if (!texts[name].includes(old)) throw new Error(`${name} has no ${old}`);
      this.write(name, texts[name].replace(old, text));
    },
    /** Analyses until the work has asked `checks` times whether it is outdated, and then says that it is. */
    async interruptAfter(checks: number) {
      checksLeft = checks;
      await workspace.analyse().catch((error) => {
        if (!(error instanceof Cancelled)) throw error;
      });
      checksLeft = Infinity;
    },
    async settle() {
      await workspace.analyse();
      return {
        findings: [...findings.values()].flat(),
        overviews: [...findings.keys()].map((design) => overviews.get(design)),
        work: workspace.work,
      };
    },
  };
}
