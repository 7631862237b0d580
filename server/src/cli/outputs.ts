// The files that a command writes. Each is written whole or not at all, and replaces only an earlier one of its kind.
import { accessSync, closeSync, constants, fchmodSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { realpathSync, renameSync, rmSync, statSync, writeFileSync, type BigIntStats } from "node:fs";
import { extname } from "node:path";
import { decode } from "../base/source/encoding";
import { parseJson } from "../base/source/json";
import type { Project } from "../pipeline/project";
import { explained } from "./files";
import { UsageError } from "./terminal";

function startOf(path: string): string {
  const bytes = Buffer.alloc(64);
  const descriptor = openSync(path, "r");
  try {
    return bytes.toString("latin1", 0, readSync(descriptor, bytes)).trimStart();
  } finally {
    closeSync(descriptor);
  }
}

/** A merge may have left one that is no longer JSON, and writing it anew is the cure. */
function isBaseline(path: string): boolean {
  const { text } = decode(readFileSync(path));
  let findings: unknown;
  try {
    findings = (parseJson(text) as { findings?: unknown } | null)?.findings;
  } catch {
    return extname(path) === ".json" && /^\s*"findings": \[/m.test(text);
  }
  return Array.isArray(findings) && findings.every((entry: { fingerprint?: unknown } | null) => entry?.fingerprint);
}

/** Each tells whether a file is one of its kind. */
const KINDS = {
  trace: (path: string) => extname(path) === ".vcd" || /^\$(date|version|comment|timescale)\s/.test(startOf(path)),
  plot: (path: string) => extname(path) === ".svg" || startOf(path).startsWith("<svg"),
  baseline: isBaseline,
};

const STANDARD_OUTPUTS = [1, 2];

const statOf = (path: string): BigIntStats | undefined => statSync(path, { bigint: true, throwIfNoEntry: false });
const areOne = (a: BigIntStats, b: BigIntStats): boolean => a.dev === b.dev && a.ino === b.ino;

/** A pipe, a device, or what the shell has opened for us. It holds nothing that could be lost, and cannot be renamed. */
const isStream = (stats: BigIntStats): boolean =>
  !stats.isFile() || STANDARD_OUTPUTS.some((descriptor) => areOne(stats, fstatSync(descriptor, { bigint: true })));

export class Output {
  /** Where a link leads, so that the link stays. */
  private readonly target: string;
  private readonly earlier: BigIntStats | undefined;
  /** What is written until `commit`; undefined for a stream. */
  private readonly draft: string | undefined;
  private descriptor: number | undefined;

  /** Make it before the work begins, so that a refusal comes at once. `inputs` are what the command reads. */
  constructor(
    private readonly file: string,
    private readonly kind: keyof typeof KINDS,
    inputs: Iterable<string>,
  ) {
    const earlier = this.attempt(() => statOf(file));
    if (earlier?.isDirectory()) throw new UsageError(`cannot write ${file}: it is a folder`);
    this.earlier = earlier && !isStream(earlier) ? earlier : undefined;
    this.target = this.earlier ? realpathSync(file) : file;
    this.draft = earlier && !this.earlier ? undefined : `${this.target}.${process.pid}.partial`;
    if (!this.earlier) return;
    for (const input of inputs) this.spare(input);
    if (this.earlier.size > 0 && !this.attempt(() => KINDS[kind](this.target))) this.refuse(`is no ${kind}`);
    this.attempt(() => accessSync(this.target, constants.W_OK));
  }

  /** Refuses to go on if that input is the file which would be replaced. */
  spare(input: string): void {
    if (this.earlier && isNameOf(this.earlier, input)) this.refuse("is an input of this command");
  }

  append(data: string | Uint8Array): void {
    this.attempt(() => writeFileSync((this.descriptor ??= this.open()), data));
  }

  /** Puts what has been appended in the file's place. Without this call, or without any text, the file stays as it is. */
  commit(): void {
    const { descriptor, draft } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    this.attempt(() => {
      closeSync(descriptor);
      if (draft !== undefined) renameSync(draft, this.target);
    });
  }

  write(text: string): void {
    this.append(text);
    this.commit();
  }

  private open(): number {
    const { draft, earlier } = this;
    if (draft === undefined) return openSync(this.file, "a");
    const descriptor = openSync(draft, "wx");
    process.once("exit", () => rmSync(draft, { force: true }));
    if (earlier) fchmodSync(descriptor, Number(earlier.mode));
    return descriptor;
  }

  private refuse(reason: string): never {
    throw new UsageError(`${this.file} ${reason}, and is left as it is: name another file for the ${this.kind}`);
  }

  private attempt<T>(act: () => T): T {
    return explained(`write ${this.file}`, act);
  }
}

function isNameOf(file: BigIntStats, path: string): boolean {
  try {
    const stats = statOf(path);
    return stats !== undefined && areOne(stats, file);
  } catch {
    return false; // an argument of the model's need be no path at all
  }
}

/** All that a project is made of, and what the model's arguments may name. */
export function* inputsOf({ configuration, designs }: Project): Generator<string> {
  for (const file of [configuration.file, configuration.compileCommands]) if (file !== undefined) yield file;
  yield* configuration.arguments;
  for (const { files } of designs) yield* files;
}
