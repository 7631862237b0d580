// The command's check on files in memory. Each call stands for a new process, and they share one cache.
import { resolve } from "node:path";
import { Store } from "../../src/base/cache/store";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { CheckCache } from "../../src/batch/cache/check-cache";
import { checkProject } from "../../src/batch/check-project";
import { Interrupted } from "../../src/batch/watchdog";
import type { Solver } from "../../src/execution/symbolic/solver/solver";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { Project } from "../../src/pipeline/project";
import { createServices, type Services } from "../../src/pipeline/services";
import { findConfiguration, loadConfiguration } from "../../src/project/configuration";
import { folderWith } from "../cli/command";
import { FOLDER } from "./check";

type Texts = Readonly<Record<string, string>>;

/** `work` is what was computed, and `parsed` the units that were read for it. */
export async function checkOnce(solver: Solver, texts: Texts, store?: Store, given: Partial<Services> = {}) {
  const named = Object.entries(texts).map(([name, text]) => [resolve(FOLDER, name), text]);
  const disk = new MemoryFileSystem(Object.fromEntries(named));
  const cache = store && new CheckCache(store, disk, FOLDER);
  const files = cache?.files ?? disk;
  const [work, parsed, faults]: [string[], string[], unknown[]] = [[], [], []];
  const parser = await UnitParser.create(files, { poll: (path) => void parsed.push(path.slice(FOLDER.length + 1)) });
  const configuration = await loadConfiguration(files, findConfiguration(files, FOLDER), {});
  const services = createServices(parser, solver, {
    trace: (line) => void work.push(line),
    logFault: (fault) => void faults.push(fault),
    ...given,
  });
  const report = await checkProject(
    services,
    (symbolsOf) => new Project(parser, configuration, [FOLDER], undefined, symbolsOf),
    { cache },
  );
  return { report, work, parsed: [...new Set(parsed)], faults };
}

export function commandWithCache(solver: Solver) {
  const store = new Store(resolve(folderWith({}), "cache"), "test");
  /** It is interrupted once it has asked `checks` times whether it is. */
  const check = (texts: Texts, checks = Infinity) =>
    checkOnce(solver, texts, store, {
      checkCancelled() {
        if (checks-- <= 0) throw new Interrupted();
      },
    });
  return { store, check };
}
