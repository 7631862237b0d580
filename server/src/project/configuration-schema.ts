// The shape of deltalens.json, from which its JSON schema is generated too. It is loaded only where there is such a file.
import { findNodeAtLocation, getNodeValue, parseTree, type ParseError } from "jsonc-parser";
import * as z from "zod/mini";
import english from "zod/v4/locales/en.js";
import { RULE_NAMES } from "../diagnostics/rules/finding";
import { describeJsonError } from "../base/source/json";

const described = <Schema extends z.ZodMiniType>(description: string, schema: Schema) =>
  z.optional(schema).check(z.describe(description));

const strings = z.array(z.string());
const steps = z.int().check(z.positive());

export const configurationSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: described("The version of this format.", z.literal(1)),
  sources: described("The files and folders in which to look for designs. By default, this file's folder.", strings),
  exclude: described("Glob patterns of files that are no part of any design, and get no findings.", strings),
  includes: described("Folders to search for headers, as with -I.", strings),
  defines: described("Macros, as NAME or NAME=VALUE.", strings),
  compileCommands: described("A compile_commands.json, or its folder.", z.string()),
  arguments: described("The arguments that sc_main is given.", strings),
  runs: described(
    "The ways to start the project's programs, by name. With any, they are what is checked.",
    z.record(
      z.string(),
      z.strictObject({
        target: described(
          "A target of the build, or the source with sc_main. Not needed with one program.",
          z.string(),
        ),
        folder: described("The working folder. By default, this file's folder.", z.string()),
        arguments: described("The arguments that sc_main is given.", strings),
      }),
    ),
  ),
  dependencies: described("Folders of libraries. Their headers and sources are found, and get no findings.", strings),
  stubs: described(
    "What stands in for code that is missing, or that cannot be analysed.",
    z.strictObject({
      headers: described(
        'By the name in the #include: the file to read instead, or "" for none.',
        z.record(z.string(), z.string()),
      ),
      functions: described(
        "By qualified name: what the function returns, or null for nothing.",
        z.record(z.string(), z.union([z.number(), z.boolean(), z.string(), z.null()])),
      ),
      sources: described("Sources that are part of every design, and whose definitions win.", strings),
    }),
  ),
  reads: described("Files and folders outside the project that a model may read under analysis.", strings),
  severities: described(
    "The severity of each rule, where it is not to be the default.",
    z.partialRecord(z.enum(RULE_NAMES), z.enum(["error", "warning", "information", "off"])),
  ),
  smc: described(
    "What the smc command checks, where its options do not say.",
    z.strictObject({
      properties: described("Such as F<=25ns top.done.", strings),
      error: described("How far an estimate may be off.", z.number().check(z.gt(0), z.lt(0.5))),
      confidence: described("How sure it is to be within that.", z.number().check(z.gt(0), z.lt(1))),
      seed: described("Decides all that is random.", z.int().check(z.gte(0))),
      sample: described("The sampling points: time, delta, or an event.", z.string()),
      shuffle: described("Whether runnable processes are shuffled.", z.boolean()),
      sweep: described("A bound or a macro to vary, as in T=10ns..50ns:10ns.", z.string()),
    }),
  ),
  budgets: described(
    "How much work the analysis may do.",
    z.strictObject({
      elaboration: described("Steps of sc_main before sc_start.", steps),
      programs: described(
        "Millions of characters of shared source, summed over the programs that are checked; 4 by default.",
        steps,
      ),
      static: described("Steps of following all the code that the processes can reach.", steps),
      schedules: described("Steps of running the design and trying other orders.", steps),
    }),
  ),
});

export type ConfigurationFile = z.infer<typeof configurationSchema>;

export interface Mistake {
  readonly message: string;
  readonly offset: number;
  readonly length: number;
}

export type JsonPath = (string | number)[];

export interface ParsedConfiguration {
  readonly settings: ConfigurationFile;
  /** Where the value at `path` stands. */
  readonly placeOf: (path: JsonPath) => Omit<Mistake, "message">;
}

/** The settings in `text`, or its first mistake. Comments and trailing commas are allowed. */
export function parseConfiguration(text: string): ParsedConfiguration | Mistake {
  if (text.trim() === "") return { settings: {}, placeOf: () => ({ offset: 0, length: 0 }) };
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) {
    const { offset, length } = errors[0]!;
    return { message: describeJsonError(errors[0]!), offset, length };
  }

  z.config(english());
  const result = configurationSchema.safeParse(getNodeValue(tree));
  if (result.success) return { settings: result.data, placeOf: (path) => findNodeAtLocation(tree, path) ?? tree };
  const issue = result.error.issues[0]!;
  const unknownKey = issue.code === "unrecognized_keys" ? issue.keys[0] : undefined;
  const path = [...issue.path, ...(unknownKey === undefined ? [] : [unknownKey])] as JsonPath;
  const value = findNodeAtLocation(tree, path) ?? tree;
  const isAboutKey = unknownKey !== undefined || issue.code === "invalid_key";
  const { offset, length } = (isAboutKey ? value.parent : undefined) ?? value;
  const message = isAboutKey
    ? `unknown setting "${path.join(".")}"`
    : `${path.join(".") || "the file"}: ${issue.message}`;
  return { message, offset, length };
}
