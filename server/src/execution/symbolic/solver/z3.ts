// Z3 as a `Solver` on the calling thread, for a worker that can itself be ended. It is loaded by the first question.
import type { Term } from "../terms/term";
import { DEFAULT_EFFORT, pose } from "./problem";
import type { Answer, Solver } from "./solver";
import { Z3Engine } from "./z3-engine";

export class Z3Solver implements Solver {
  private engine: Promise<Z3Engine> | undefined;

  async check(claims: readonly Term[], effort = DEFAULT_EFFORT): Promise<Answer> {
    const { problem, answer } = pose(claims, effort);
    const engine = await (this.engine ??= Z3Engine.load());
    try {
      return answer(engine.solve(problem));
    } catch (error) {
      // Its memory is in no known state.
      this.engine = undefined;
      throw error;
    }
  }

  /** Lets its memory go. A later question loads it again. */
  async close(): Promise<void> {
    await this.engine;
    this.engine = undefined;
  }
}
