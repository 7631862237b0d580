// One thread of the solver pool: it replies to each problem with its solution.
import { parentPort } from "node:worker_threads";
import type { Problem } from "./problem";
import { Z3Engine } from "./z3-engine";

const port = parentPort!;

void Z3Engine.load().then((engine) =>
  port.on("message", (problem: Problem) => port.postMessage(engine.solve(problem))),
);
