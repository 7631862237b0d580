// The state of CMake within one folder or function.
import { resolve } from "node:path";
import { itemsOf } from "./syntax";

/** What a target is compiled and linked with. Generator expressions are not yet evaluated. */
export interface Requirements {
  readonly includes: string[];
  readonly systemIncludes: string[];
  readonly defines: string[];
  readonly options: string[];
  readonly features: string[];
  readonly libraries: string[];
}

export const noRequirements = (): Requirements => ({
  includes: [],
  systemIncludes: [],
  defines: [],
  options: [],
  features: [],
  libraries: [],
});

export class Scope {
  readonly variables: Map<string, string>;
  /** From `include_directories` and its like. They hold for the whole folder, and for those that it adds later. */
  readonly requirements: Requirements;

  private readonly cache: Map<string, string>;

  constructor(
    readonly parent: Scope | undefined,
    readonly folder: string,
  ) {
    this.variables = new Map(parent?.variables);
    this.cache = parent?.cache ?? new Map<string, string>();
    const inherited = parent?.requirements ?? noRequirements();
    this.requirements = parent?.folder === folder ? inherited : structuredClone(inherited);
  }

  readonly variable = (name: string): string | undefined => this.variables.get(name) ?? this.cache.get(name);

  list(name: string): string[] {
    return itemsOf(this.variable(name));
  }

  set(name: string, ...items: readonly string[]): void {
    this.variables.set(name, items.join(";"));
  }

  setDefault(name: string, value: string, forced = false): void {
    if (forced || !this.cache.has(name)) this.cache.set(name, value);
  }

  absolute(path: string): string {
    return resolve(this.folder, path);
  }
}
