// The designs of the runs in deltalens.json.
import type { DesignSources } from "./design-sources";
import { RunError, type Discovery } from "./find-designs";
import { nearestFirst } from "./file-tree";
import { ConfigurationError, type ConfiguredRun } from "./configuration";

/** A library's file may be in a hundred runs, and the editor checks each of its designs at every keystroke. */
const MAX_RUNS_OF_FILE = 8;
const MAX_RUNS_TRIED = 24;

/** A run whose target is no program throws a `ConfigurationError`. */
export class ConfiguredRuns {
  private known: Discovery | undefined;

  constructor(
    private readonly runs: readonly ConfiguredRun[],
    private readonly discover: () => Discovery,
  ) {}

  rootOf(run: ConfiguredRun): string {
    try {
      return this.discovery.rootOf(run);
    } catch (error) {
      throw error instanceof RunError ? new ConfigurationError(error.message, run.span) : error;
    }
  }

  designOf(run: ConfiguredRun): DesignSources {
    const { span: _, ...plain } = run;
    return this.discovery.designOf(plain, this.rootOf(run));
  }

  designsWith(file: string): DesignSources[] {
    const roots = this.runs.map((run) => this.rootOf(run));
    const nearest = nearestFirst(new Set(roots), file).flatMap((root) => this.runs.filter((_, i) => roots[i] === root));
    const designs: DesignSources[] = [];
    for (const run of nearest.slice(0, MAX_RUNS_TRIED)) {
      const design = this.designOf(run);
      if (design.files.has(file) && designs.push(design) === MAX_RUNS_OF_FILE) break;
    }
    return designs;
  }

  private get discovery(): Discovery {
    return (this.known ??= this.discover());
  }
}
