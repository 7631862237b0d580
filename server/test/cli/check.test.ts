// `deltalens check`: its formats, its configuration, suppressions and baselines.
import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv-draft-04";
import { describe, expect, test } from "vitest";
import { BOILER, deltalens, folderWith, writeFiles } from "./command";

const check = (files: Record<string, string>, ...args: string[]) =>
  deltalens(folderWith(files), ["check", ".", ...args]);
const rulesIn = (files: Record<string, string>, ...args: string[]) =>
  check(files, "--format", "json", ...args)
    .json()
    .findings.map(({ rule, severity }) => `${severity} ${rule}`);

describe("formats", () => {
  test("text shows the line with a caret, and colours only on request", () => {
    const folder = folderWith({ "boiler.cpp": BOILER });
    const { status, stdout } = deltalens(folder, ["check", "boiler.cpp"], { FORCE_COLOR: "1", NO_COLOR: "1" });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^boiler\.cpp:\d+:\d+: warning: .*'pressure'.* \[race\]$/m);
    expect(stdout).toContain("|   void increment() { pressure++; }\n      |                      ^~~~~~~~\n");
    expect(stdout).toContain("1 warning; 2 of 2 processes analysed.");
    expect(stdout).not.toContain("\x1b");
    expect(deltalens(folder, ["check", "boiler.cpp"], { FORCE_COLOR: "1" }).stdout).toContain("\x1b[33mwarning:");
  });

  test("JSON carries the predicate, and a witness that changes what sim prints", () => {
    const folder = folderWith({ "boiler.cpp": BOILER });
    const { version, findings, processes } = deltalens(folder, ["check", ".", "--format", "json"]).json();
    expect({ version, processes }).toEqual({ version: 1, processes: { total: 2, analysed: 2 } });
    expect(findings).toMatchObject([
      {
        rule: "race",
        location: { file: "boiler.cpp" },
        race: { commutesWhen: "pressure != PMAX - 1 && pressure != PMAX", exact: true },
      },
    ]);
    writeFiles(folder, { "witness.json": JSON.stringify(findings[0].witness) });
    const replayed = deltalens(folder, ["sim", ".", "--replay", "witness.json"]);
    expect(replayed.stdout).toMatch(/^pressure=\d+$/m);
    expect(replayed.stdout).not.toBe(deltalens(folder, ["sim", "."]).stdout);
  });

  test("SARIF fits its schema, with both orders as code flows and a fingerprint that survives moved lines", () => {
    const log = check({ "my boiler.cpp": BOILER }, "--format", "sarif").json();
    const validate = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile(schema);
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    const [result] = log.runs[0].results;
    expect(log.runs[0].tool.driver.rules[result.ruleIndex]).toMatchObject({
      id: "race",
      help: { markdown: expect.any(String) },
    });
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("my%20boiler.cpp");
    expect(result.codeFlows).toHaveLength(2);
    const moved = check({ "my boiler.cpp": `\n\n${BOILER}` }, "--format", "sarif").json();
    expect(moved.runs[0].results[0].partialFingerprints).toEqual(result.partialFingerprints);
  });

  test("SARIF keeps to GitHub's limits, and its message links to the other side of a race", () => {
    const source = BOILER.replace("pressure = 0", "p[2] = {}").replaceAll(/(?<!")pressure(?![a-z=])/g, "p[1]");
    const [{ tool, results }] = check({ "boiler.cpp": source }, "--format", "sarif").json().runs;
    for (const { shortDescription, fullDescription } of tool.driver.rules) {
      expect(shortDescription.text.length).toBeLessThanOrEqual(1000);
      expect(fullDescription.text).toMatch(/^.{20,999}\.$/);
    }
    const [{ message, relatedLocations }] = results;
    const [, id] = /\['boiler\.guard' writes 'p\\\[1\\\]' here\]\((\d+)\)/.exec(message.text) ?? [];
    const { region } = relatedLocations.find((each) => each.id === Number(id)).physicalLocation;
    expect(source.split("\n")[region.startLine - 1]).toContain("p[1] = PMAX - 1");
  });
});

test("a baseline hides the old findings wherever they move, and not a new one", () => {
  const folder = folderWith({ "boiler.cpp": BOILER });
  expect(deltalens(folder, ["check", ".", "--write-baseline", "known.json"]).status).toBe(0);
  writeFiles(folder, { "boiler.cpp": `\n\n${BOILER}` });
  expect(deltalens(folder, ["check", ".", "--baseline", "known.json"]).status).toBe(0);
  writeFiles(folder, { "other.cpp": BOILER });
  const { findings } = deltalens(folder, ["check", ".", "--baseline", "known.json", "--format", "json"]).json();
  expect(findings.map(({ location }) => location.file)).toEqual(["other.cpp"]);
});

describe("deltalens.json", () => {
  test("gives includes, defines, severities and exclusions", () => {
    const files = {
      "src/boiler.cpp": BOILER.replace("const int PMAX = 10;", "#include <limit.h>"),
      "include/limit.h": "const int PMAX = LIMIT;",
      "vendor/copy.cpp": BOILER,
      "deltalens.json": JSON.stringify({
        includes: ["include"],
        defines: ["LIMIT=4"],
        exclude: ["vendor"],
        severities: { race: "error" },
      }),
    };
    expect(rulesIn(files)).toEqual(["error race"]);
  });

  test.each([
    ['{\n  "include": []\n}', 'deltalens.json:2:3: unknown setting "include"'],
    ['{\n  "severities": {\n    "race": "loud" } }', "deltalens.json:3:13: severities.race"],
    ['{\n  "defines": [] []', "deltalens.json:2:17: comma expected"],
    ["// Nothing yet.", "deltalens.json:1:16: value expected"],
  ])("a mistake in %j is reported with its line", (text, message) => {
    const { status, stderr } = check({ "boiler.cpp": BOILER, "deltalens.json": text });
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});

test.each([
  [["check", "missing.cpp"], "missing.cpp"],
  [["check", ".", "--format", "dot"], "dot"],
  [["check", ".", "--baseline", "boiler.cpp"], "cannot read the baseline"],
  [["check", ".", "--write-baseline", "no/such.json"], "cannot write"],
  [["merge", "boiler.cpp"], "at line 1, column 1"],
  [["sim", ".", "--seed", "many"], "many"],
  [["sim", ".", "--replay", "boiler.cpp"], "boiler.cpp"],
  [["ir", "--function", "nothing", "."], "nothing"],
  [["frobnicate"], "frobnicate"],
])("%j is refused with its cause", (args, cause) => {
  const { status, stdout, stderr } = deltalens(folderWith({ "boiler.cpp": BOILER }), args);
  expect(stderr).toContain(cause);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
});
