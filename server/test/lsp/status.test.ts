// What the status page is told, the choice of a run, and the fix for an unused suppression, through the protocol.
import { expect, test } from "vitest";
import { statusPage } from "../../../client/src/status-page";
import { BOILER } from "../cli/command";
import { startEditor } from "./session";

const FILE = "model.cpp";

async function editorOn(source: string, others = {}) {
  const editor = await startEditor({ [FILE]: source, ...others });
  await editor.open(FILE);
  const coverage = async () => (
    await editor.settled(),
    editor.request("deltalens/coverage", { uri: editor.uri(FILE) })
  );
  await editor.settled();
  return { ...editor, coverage };
}

test("it says what was analysed, what was not and why, and what to do next", async () => {
  const unseen = "int sensor(); int other();\nconst int PMAX";
  const editor = await editorOn(
    BOILER.replace("const int PMAX", unseen).replace("pressure++;", "pressure += sensor() + other();"),
  );
  const coverage = await editor.coverage();
  expect(coverage).toMatchObject({
    designs: [{ name: FILE, total: 2, analysed: 1, sources: 1 }],
    gaps: [
      { first: { text: expect.stringContaining("boiler.increment") }, advice: expect.stringContaining('"stubs"') },
    ],
    nextStep: { text: expect.stringContaining('"stubs"'), action: "configure" },
    project: { folder: editor.folder, runs: [] },
  });
  expect(statusPage(coverage, true).source).toMatch(
    /1 of 2 processes analysed[^]*deltalens.init[^]*deltalens.chooseRun/,
  );
  expect(statusPage(coverage, false).source).not.toMatch(/deltalens.init|deltalens.chooseRun/);

  await editor.change(FILE, [{ text: BOILER }]);
  expect(await editor.coverage()).toMatchObject({
    gaps: [],
    nextStep: { text: expect.stringMatching(/^Problems lists 1 warning/) },
  });
  await editor.replace(FILE, "const int PMAX", '#include "<img>.h"\nUnknown<int> x;\nconst int PMAX');
  await editor.replace(FILE, "pressure++", "x.go()");
  const { source } = statusPage(await editor.coverage(), true);
  expect(source).toContain("&#60;img&#62;.h");
  expect(source).not.toContain("<img");
});

test("a chosen run is analysed alone", async () => {
  const runs = { calm: { arguments: [] }, racy: { arguments: ["go"] } };
  const source = BOILER.replace("pressure++;", "if (sc_argc() > 1) pressure++;");
  const editor = await editorOn(source, { "deltalens.json": JSON.stringify({ runs }) });
  const choose = async (run?: string) => {
    await editor.notify("workspace/didChangeConfiguration", { settings: { deltalens: { run } } });
    const { designs, project } = await editor.coverage();
    const races = editor.diagnostics(FILE).some(({ code }) => code === "race");
    return [designs.map(({ name }) => name).join(), project.chosenRun, races];
  };
  expect(await choose("calm")).toEqual(["model.cpp (calm)", "calm", false]);
  expect(await choose("racy")).toEqual(["model.cpp (racy)", "racy", true]);
  expect(await choose("renamed since")).toEqual(["model.cpp (calm),model.cpp (racy)", undefined, true]);
});

test("an unused suppression has a fix that removes it, and nothing else", async () => {
  const editor = await editorOn(BOILER);
  const line = "const int PMAX";
  const racy = "pressure++;";
  for (const [place, marked, left] of [
    [line, `  // deltalens-ignore race: old\r\n${line}`, line],
    [line, `/* deltalens-ignore race:\n old */\n${line}`, line],
    [line, `int other; // deltalens-ignore deadlock\n${line}`, `int other;\n${line}`],
    [line, "const/* deltalens-ignore race */int PMAX", line],
    [racy, `${racy} /* deltalens-ignore deadlock, race: why */`, `${racy} /* deltalens-ignore race: why */`],
    [racy, `${racy} /* deltalens-ignore race, deadlock: why */`, `${racy} /* deltalens-ignore race: why */`],
  ]) {
    await editor.change(FILE, [{ text: BOILER.replace(place, marked) }]);
    await editor.settled();
    const actions = await editor.request("textDocument/codeAction", editor.at(FILE, "deltalens-ignore"));
    expect(actions).toMatchObject([{ title: expect.stringMatching(/^Remove /), isPreferred: true }]);
    await editor.apply(FILE, actions[0]);
    expect(editor.text(FILE)).toBe(BOILER.replace(place, left));
  }
});
