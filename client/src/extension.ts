// The VS Code extension: it starts the server and draws views, and analyses nothing.
import { existsSync } from "node:fs";
import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import type { HierarchyEntry, WitnessFormat } from "../../server/src/lsp/protocol";
import { AutomatonView } from "./automata/automaton-view";
import * as commands from "./commands";
import { DesignViews } from "./design/design-views";
import type { DiagramChoice } from "./design/diagram";
import { EXPORT_DRAWING, SHOW_INSTANCE, SHOW_OBJECT } from "./drawing/commands";
import { Viewer } from "./drawing/viewer";
import { JobViewer, type LensJob } from "./job-view";
import { PropertyChecker } from "./properties";
import { RaceViewer } from "./race-view";
import { RuleViewer } from "./rule-view";
import { Server } from "./server";
import { StatusBar } from "./status-bar";
import { StatusViewer } from "./status-view";

async function reveal(location: Location | null | undefined): Promise<void> {
  if (!location) return;
  const { start, end } = location.range;
  await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), {
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
    // The view that holds the link is the active one, and must stay in sight.
    viewColumn: vscode.window.visibleTextEditors[0]?.viewColumn ?? vscode.ViewColumn.Beside,
  });
}

/** Opens the user's own copy, made the first time, since the walkthrough has them change it. An untrusted workspace gets the original. */
async function openExample(context: vscode.ExtensionContext): Promise<void> {
  let example = vscode.Uri.joinPath(context.extensionUri, "examples", "boiler.cpp");
  if (vscode.workspace.isTrusted) {
    const copy = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), "boiler.cpp");
    if (!existsSync(copy.fsPath)) await vscode.workspace.fs.copy(example, copy);
    example = copy;
  }
  await vscode.window.showTextDocument(example, { viewColumn: vscode.ViewColumn.Beside });
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context);
  const races = new RaceViewer(server);
  const viewers = [new Viewer(context, "deltalens.diagram"), new Viewer(context, "deltalens.automaton")] as const;
  const hierarchy = new DesignViews(server, viewers[0]);
  const automata = new AutomatonView(server, viewers[1]);
  const jobs = new JobViewer(server, automata);
  const statusBar = new StatusBar();
  const properties = new PropertyChecker();
  const statusPage = new StatusViewer(server);
  const rules = new RuleViewer(vscode.Uri.joinPath(context.extensionUri, "docs"));

  const handlers = {
    [commands.REVEAL]: reveal,
    [commands.SHOW_RACE]: (id: string, among?: string[]) => races.show(id, among),
    [commands.APPLY_FIX]: (id: string, title: string) => races.applyFix(id, title),
    [commands.SAVE_WITNESS]: (format: WitnessFormat) => races.saveWitness(format),
    [commands.RUN_JOB]: (job: LensJob) => jobs.run(job),
    [commands.SAVE_COUNTEREXAMPLE]: (index: number, format: WitnessFormat) => jobs.saveCounterexample(index, format),
    [commands.SHOW_DIAGRAM]: (wanted?: HierarchyEntry | DiagramChoice) => hierarchy.showDiagram(wanted),
    [SHOW_OBJECT]: (name: string, part?: "class") => hierarchy.showObject(name, part),
    [SHOW_INSTANCE]: (index: number) => automata.showInstance(index),
    [EXPORT_DRAWING]: (type: string) => viewers.find(({ viewType }) => viewType === type)?.export(),
    [commands.CHOOSE_DESIGN]: () => hierarchy.chooseDesign(),
    [commands.SHOW_STATUS]: () => statusPage.show(),
    [commands.INIT]: () => statusPage.init(),
    [commands.CHOOSE_RUN]: () => statusPage.chooseRun(),
    [commands.SHOW_RULE]: (rule: string) => rules.show(rule),
    [commands.SHOW_LOG]: () => server.log.show(true),
    [commands.SHOW_LAST_EDIT]: async () => {
      server.log.appendLine(await server.request("deltalens/lastEdit", {}));
      server.log.show(true);
    },
    [commands.CHECK_PROPERTIES]: () => properties.check(),
    [commands.RESTART]: () => server.restart(),
    [commands.OPEN_EXAMPLE]: () => openExample(context),
  };
  context.subscriptions.push(
    server,
    races,
    hierarchy,
    ...viewers,
    jobs,
    statusBar,
    statusPage,
    rules,
    properties,
    ...Object.entries(handlers).map(([name, handler]) => vscode.commands.registerCommand(name, handler)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => Promise.all([races.refresh(), statusPage.refresh()])),
    server.onStatus(async (status) => {
      statusBar.update(status);
      const views = status.state === "ready" ? [races.refresh(), hierarchy.refresh()] : [];
      await Promise.all([statusPage.follow(status), ...views]);
    }),
  );
  await server.start();
}
