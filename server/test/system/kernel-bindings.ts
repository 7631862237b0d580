// Builds designs against Accellera's kernel, and asks it what is bound to what.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import type { DesignSources } from "../../src/project/design-sources";

const run = promisify(execFile);
const FLAGS = ["-std=c++17", "-w", "-pipe"];
/** Compiled once, which more than halves the time. */
const PRELUDE = `#define SC_INCLUDE_DYNAMIC_PROCESSES
#define SC_INCLUDE_FX
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
`;

/** By name. Sockets lead to the innermost sockets at their far end, and all else to channels. */
export interface KernelBindings {
  /** `port`, `module`, `channel` or `other`, but for the second halves of sockets. */
  readonly roles: Map<string, string>;
  readonly ends: Map<string, string[]>;
}

function parse(text: string): KernelBindings {
  const lines = text.split("\n").map((line) => line.split("\t"));
  const all = (kind: string) => lines.filter(([first]) => first === kind).map((fields) => fields.slice(1));
  const [direct, nested, sockets] = [all("interface"), all("outer"), all("socket")];
  const interfacesOf = (port: string): string[][] => [
    ...direct.filter(([user]) => user === port),
    ...nested.filter(([inner]) => inner === port).flatMap(([, outer]) => interfacesOf(outer)),
  ];
  const calls = ([, port]: string[], [, , exported]: string[]) =>
    interfacesOf(port).some(([, address]) => address === interfacesOf(exported)[0][1]);
  const innermost = sockets.filter(([, port]) => !nested.some(([, outer]) => outer === port));

  const halves = sockets.flatMap(([name, ...both]) => both.filter((half) => half !== name));
  const roles = new Map(all("object").flatMap(([name, role]) => (halves.includes(name) ? [] : [[name, role]])));
  const ends = new Map<string, string[]>();
  for (const [name, role] of roles) {
    const socket = sockets.find(([each]) => each === name);
    const far = socket
      ? innermost.filter((other) => calls(socket, other) && calls(other, socket)).map(([each]) => each)
      : interfacesOf(name).map(([, , channel]) => channel);
    if (role === "port") ends.set(name, far.sort());
  }
  return { roles, ends };
}

export async function nativeBuilder(folder: string) {
  const lanes = Array.from({ length: availableParallelism() }, (): Promise<unknown> => Promise.resolve());
  let jobs = 0;
  const compiler = (...args: string[]) => {
    const lane = jobs++ % lanes.length;
    const done = lanes[lane].then(() => run("g++", [...FLAGS, ...args], { cwd: folder }));
    lanes[lane] = done.catch(() => undefined);
    return done;
  };
  writeFileSync(join(folder, "prelude.h"), PRELUDE);
  await compiler("-x", "c++-header", "prelude.h");

  /** Sources that several designs share with the same macros are compiled once. */
  const objects = new Map<string, Promise<string>>();
  const compile = (source: string, includes: string[] = [], defines: readonly string[] = []) => {
    const [key, object] = [[source, ...defines].join(), `${objects.size}.o`];
    const flags = [...includes.map((each) => `-I${each}`), ...defines.map((each) => `-D${each}`)];
    if (!objects.has(key))
      objects.set(
        key,
        compiler("-include", "prelude.h", ...flags, "-c", source, "-o", object).then(() => object),
      );
    return objects.get(key)!;
  };

  let programs = 0;
  return async ({ root, units }: DesignSources): Promise<KernelBindings> => {
    const program = join(folder, `model${programs++}`);
    const compiled = await Promise.all([
      compile(resolve("test-fixtures/kernel/bindings-shim.cpp")),
      ...units.map(({ path, options: { includes, quoteIncludes = [], guessedIncludes = [], defines } }) =>
        compile(path, [...quoteIncludes, ...includes, ...guessedIncludes], defines),
      ),
    ]);
    await compiler(...compiled, "-rdynamic", "-fuse-ld=gold", "-lsystemc", "-ldl", "-o", program);
    const answer = `${program}.txt`;
    await run(program, { cwd: dirname(root), env: { KERNEL_BINDINGS: answer } });
    return parse(existsSync(answer) ? readFileSync(answer, "utf8") : "");
  };
}
