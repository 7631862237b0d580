// Z3 on threads of its own: questions run side by side, and a thread that dies or overruns costs only its question.
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Term } from "../terms/term";
import { DEFAULT_EFFORT, pose, type Problem, type Solution } from "./problem";
import type { Answer, Solver } from "./solver";

export interface PoolOptions {
  /** Told when a thread starts. */
  readonly log?: (text: string) => void;
  /** Told why a thread was lost. */
  readonly warn?: (text: string) => void;
  /** Told of each question that has to be solved. */
  readonly onQuestion?: () => void;
  readonly threads?: number;
  /** How long the default effort may take. Effort bounds the work, so this only catches a thread that is stuck. */
  readonly patienceMs?: number;
  readonly script?: string;
}

interface Question {
  readonly problem: Problem;
  /** Without a solution where its thread was lost. */
  resolve(solution?: Solution): void;
  reject(reason: Error): void;
}

interface Thread {
  readonly worker: Worker;
  isBusy: boolean;
  /** Undefined once nobody wants the answer. */
  question?: Question | undefined;
  /** Ends it: when it has worked too long, or has long had no work. */
  timer?: NodeJS.Timeout;
}

/** Each takes 80 MB. */
const MOST_THREADS = 4;
/** A thread takes about this long to start, so only a queue that lasts as long is worth another. */
const START_MS = 500;
/** Then all threads but one give their memory back. */
const IDLE_MS = 5000;
const PATIENCE_MS = 60_000;
const MOST_REMEMBERED = 2048;
const STACK_MB = 16;

export class SolverPool implements Solver {
  private readonly threads = new Set<Thread>();
  private readonly queue: Question[] = [];
  /** By their problems, so that the instances of a class, and code that an edit spares, ask only once. */
  private readonly solutions = new Map<string, Promise<Solution | undefined>>();
  private growth: NodeJS.Timeout | undefined;

  constructor(private readonly options: PoolOptions = {}) {}

  async check(claims: readonly Term[], effort = DEFAULT_EFFORT): Promise<Answer> {
    const { problem, answer } = pose(claims, effort);
    const solution = await this.solve(problem);
    return solution ? answer(solution) : { verdict: "unknown", effort, isLost: true };
  }

  /** Fails every open question. A thread that would take longer to finish its own than to start again is ended. */
  abandon(reason: Error): void {
    for (const question of this.queue.splice(0)) question.reject(reason);
    for (const thread of this.threads) {
      if (!thread.question) continue;
      thread.question.reject(reason);
      thread.question = undefined;
      this.after(2 * START_MS, thread, () => this.end(thread));
    }
    this.dispatch();
  }

  /** A later question starts a thread again. */
  close(): void {
    this.abandon(new Error("the solver was closed"));
    for (const thread of this.threads) this.end(thread);
  }

  private solve(problem: Problem): Promise<Solution | undefined> {
    const { solutions } = this;
    const key = createHash("sha256").update(`${problem.effort} ${problem.smtLib}`).digest("base64");
    const known = solutions.get(key);
    if (known) return known;
    this.options.onQuestion?.();
    const solution = new Promise<Solution | undefined>((resolve, reject) => {
      this.queue.push({ problem, resolve, reject });
    });
    const forget = () => solutions.delete(key);
    solution.then((found) => found ?? forget(), forget);
    if (solutions.set(key, solution).size > MOST_REMEMBERED) solutions.delete(solutions.keys().next().value!);
    this.dispatch();
    return solution;
  }

  private dispatch(): void {
    if (this.queue.length > 0 && this.threads.size === 0) this.start();
    for (const thread of this.threads)
      if (!thread.isBusy && this.queue.length > 0) this.give(thread, this.queue.shift()!);
    if (this.queue.length === 0) {
      clearTimeout(this.growth);
      this.growth = undefined;
    } else if (this.threads.size < (this.options.threads ?? Math.min(availableParallelism(), MOST_THREADS))) {
      this.growth ??= setTimeout(() => {
        this.growth = undefined;
        this.start();
        this.dispatch();
      }, START_MS);
    }
  }

  private start(): void {
    const { log, script = join(import.meta.dirname, "z3.worker.js") } = this.options;
    log?.("Starting Z3.");
    const worker = new Worker(script, { resourceLimits: { stackSizeMb: STACK_MB } });
    const thread: Thread = { worker, isBusy: false };
    worker.on("message", (solution: Solution) => this.receive(thread, solution));
    worker.on("error", (error) => this.lose(thread, `failed (${error.message})`));
    worker.on("exit", (code) => this.lose(thread, `ended with status ${code}`));
    this.threads.add(thread);
  }

  private give(thread: Thread, question: Question): void {
    const { problem } = question;
    thread.isBusy = true;
    thread.question = question;
    thread.worker.ref();
    thread.worker.postMessage(problem);
    const limit = (this.options.patienceMs ?? PATIENCE_MS) * Math.max(1, problem.effort / DEFAULT_EFFORT);
    this.after(limit, thread, () => this.lose(thread, "did not answer"));
  }

  private receive(thread: Thread, solution: Solution): void {
    if (!this.threads.has(thread)) return;
    thread.question?.resolve(solution);
    thread.question = undefined;
    thread.isBusy = false;
    thread.worker.unref();
    this.after(IDLE_MS, thread, () => this.threads.size > 1 && this.end(thread));
    this.dispatch();
  }

  private lose(thread: Thread, how: string): void {
    if (!this.threads.has(thread)) return;
    this.options.warn?.(`A thread of Z3 ${how}, and its question stays undecided.`);
    thread.question?.resolve();
    this.end(thread);
  }

  private end(thread: Thread): void {
    this.threads.delete(thread);
    clearTimeout(thread.timer);
    void thread.worker.terminate();
    this.dispatch();
  }

  private after(ms: number, thread: Thread, act: () => unknown): void {
    clearTimeout(thread.timer);
    thread.timer = setTimeout(act, ms).unref();
  }
}
