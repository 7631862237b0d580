// What generated code refers to. Each thing gets a numbered name, so no text of the user's ever enters the code.
import type { Machine } from "../machine";

export type Resolver = (machine: Machine) => unknown;

export class Imports {
  readonly names: string[] = [];
  readonly resolvers: Resolver[] = [];
  private readonly known = new Map<unknown, string>();

  /** Names something that differs from machine to machine. One key has one name. */
  linked(key: unknown, resolve: Resolver): string {
    let name = this.known.get(key);
    if (name === undefined) {
      this.known.set(key, (name = `k${this.names.length}`));
      this.names.push(name);
      this.resolvers.push(resolve);
    }
    return name;
  }

  constant(value: unknown): string {
    return this.linked(value, () => value);
  }
}
