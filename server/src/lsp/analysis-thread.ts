// The worker in which all analysis runs. It takes changes between runs, and drops a run that a newer change outdates.
import { availableParallelism } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { addNew } from "../base/sets";
import { SolverPool } from "../execution/symbolic/solver/pool";
import type { Solver } from "../execution/symbolic/solver/solver";
import { Cancelled, stackOf } from "../pipeline/services";
import { counted } from "../pipeline/wording";
import { Workspace, type FixRequest, type Result } from "../editor/workspace";
import { DiskWatch } from "./disk-watch";
import { landmarksOf } from "./landmarks";
import type { AnalysisResult, FromWorker, ToWorker, WorkerStart } from "./messages";

/** Shorter than the gap between two keys of a fast typist would waste work, and longer would be felt. */
const PAUSE_MS = 120;
/** Fewer than a command takes, since the server stays in memory beside an editor. */
const SOLVER_THREADS = 2;
/** Between two looks at the disk. One who saves a file elsewhere takes about as long to turn to the editor. */
const LOOK_INTERVAL_MS = 500;

const { newestRevision } = workerData as WorkerStart;
const port = parentPort!;
const inbox: Exclude<ToWorker, { about: "fixes" }>[] = [];
/** Those that have not been served, each with the revision that it was made for. */
const fixRequests: (FixRequest & { readonly revision: number })[] = [];
const onChange = new Set<() => void>();
const watch = new DiskWatch();
const sentObjects = new WeakSet<object>();
let revision = 0;
/** Of the newest change that has arrived. */
let postedRevision = 0;
let questionsSinceChange = 0;
let lookedAt = performance.now();

const send = (message: FromWorker) => port.postMessage(message);
const log = (text: string) => send({ kind: "log", text });

function lookAtDisk(): void {
  const paths = watch.look();
  lookedAt = performance.now();
  if (paths.length > 0) send({ kind: "changedOnDisk", paths });
}

function checkCancelled(): void {
  // No timer fires during a long run.
  if (performance.now() - lookedAt > 2 * LOOK_INTERVAL_MS) lookAtDisk();
  if (Atomics.load(newestRevision, 0) !== revision) throw new Cancelled();
}

/** Stops waiting for `work` when a change comes. */
async function unlessChanged<T>(work: Promise<T>): Promise<T> {
  let stop!: () => void;
  const stopped = new Promise<never>((_, reject) => (stop = () => reject(new Cancelled())));
  onChange.add(stop);
  try {
    return await Promise.race([work, stopped]);
  } finally {
    onChange.delete(stop);
  }
}

const z3 = new SolverPool({
  threads: Math.min(availableParallelism(), SOLVER_THREADS),
  log,
  warn: log,
  onQuestion: () => questionsSinceChange++,
});
const solver: Solver = {
  check(claims, effort) {
    checkCancelled();
    return z3.check(claims, effort);
  },
};
onChange.add(() => z3.abandon(new Cancelled()));

function lastEdit({ work }: Workspace): string {
  const questions = `asked Z3 ${counted(questionsSinceChange, "question")}`;
  return [...work, ...(questionsSinceChange > 0 ? [questions] : [])].join("\n") || "Nothing was computed again.";
}

async function takeFixRequests(): Promise<FixRequest[]> {
  // Messages arrive only between tasks.
  await new Promise(setImmediate);
  checkCancelled();
  const requests = fixRequests.splice(0);
  for (const outdated of requests.filter((request) => request.revision !== revision)) outdated.done();
  return requests.filter((request) => request.revision === revision);
}

/** The overview comes only after typing has paused, and so the search for landmarks never delays a keystroke. */
function publish(workspace: Workspace, result: Result): void {
  const { files } = workspace;
  const sendResult = (data: AnalysisResult) => send({ ...files.asOpened(data), revision });
  if (result.kind !== "overview") return sendResult(result);
  const { objects, ...overview } = result.overview;
  sendResult({ ...result, overview, objects: addNew(sentObjects, objects) ? objects : undefined });
  try {
    const landmarks = landmarksOf(workspace.design(result.design)!, (file) => files.isShown(file));
    sendResult({ kind: "landmarks", design: result.design, landmarks });
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    log(`The places for lenses could not be found: ${stackOf(error)}`);
  }
}

async function serve(): Promise<never> {
  const workspace: Workspace = await Workspace.create(watch.files, {
    checkCancelled,
    solver,
    data: watch,
    publish: (result) => publish(workspace, result),
    log,
    fixRequests: takeFixRequests,
    pause: () => (checkCancelled(), unlessChanged(new Promise((resolve) => setTimeout(resolve, PAUSE_MS)))),
  });
  for (let analysed = 0; ;) {
    if (inbox.length + fixRequests.length === 0) await new Promise((resolve) => port.once("message", resolve));
    for (const message of inbox.splice(0)) {
      if (message.kind === "question") send({ kind: "answer", id: message.id, text: lastEdit(workspace) });
      else {
        if (message.changedOnDisk) watch.catchUp(message.changedOnDisk);
        workspace.apply(message);
        questionsSinceChange = 0;
        revision = message.revision;
        send({ kind: "alive" });
      }
    }
    try {
      if (analysed !== revision) {
        checkCancelled();
        await workspace.analyse();
        analysed = revision;
      }
      if (fixRequests.length > 0) await workspace.serveFixRequests();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      // The change may still be on its way.
      if (postedRevision !== Atomics.load(newestRevision, 0))
        await new Promise((resolve) => port.once("message", resolve));
    }
  }
}

port.on("message", (message: ToWorker) => {
  if (message.kind === "change" || message.about !== "fixes") inbox.push(message);
  else {
    const { keys, id } = message;
    fixRequests.push({ keys, revision: postedRevision, done: () => send({ kind: "answer", id, text: null }) });
  }
  if (message.kind === "change") postedRevision = message.revision;
  if (message.kind === "change") for (const stop of onChange) stop();
});
setInterval(lookAtDisk, LOOK_INTERVAL_MS);
void serve();
