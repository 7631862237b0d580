// Solves problems with Z3, on the calling thread. Nothing else sees Z3's interface.
import type { Z3_ast, Z3_context, Z3_solver } from "z3-solver";
import type { Problem, Solution } from "./problem";

type Api = Awaited<ReturnType<(typeof import("z3-solver"))["init"]>>["Z3"];

/** The package's own wrapper of this call would start one more thread for it. */
interface Exports {
  ccall(
    name: "Z3_solver_check_assumptions",
    returns: "number",
    types: readonly string[],
    args: readonly [Z3_context, Z3_solver, number, Uint8Array],
  ): number;
}

const NO_ERROR = 0;
const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

export class Z3Engine {
  private constructor(
    private readonly api: Api,
    private readonly exports: Exports,
  ) {}

  /** Takes half a second and 80 MB. */
  static async load(): Promise<Z3Engine> {
    const loaded = await (await import("z3-solver")).init({ printErr: () => undefined });
    return new Z3Engine(loaded.Z3, loaded.em as Exports);
  }

  /**
   * Each problem has a context of its own, so that its solution does not depend on what was asked before. Throws where
   * Z3 reports an error.
   */
  solve(problem: Problem): Solution {
    const { api } = this;
    const config = api.mk_config();
    const context = api.mk_context(config);
    api.del_config(config);
    const solver = api.mk_simple_solver(context);
    api.solver_inc_ref(context, solver);
    try {
      return this.solveWith(context, solver, problem);
    } finally {
      api.solver_dec_ref(context, solver);
      api.del_context(context);
    }
  }

  /** Z3 only notes an error, and forgets it at the next call. After a text that it cannot read, it would solve no claims. */
  private throwIfFailed(context: Z3_context): void {
    const code: number = this.api.get_error_code(context);
    if (code !== NO_ERROR) throw new Error(`Z3: ${this.api.get_error_msg(context, code).trim()}`);
  }

  private solveWith(context: Z3_context, solver: Z3_solver, problem: Problem): Solution {
    const { api } = this;
    const checked = <T>(result: T) => (this.throwIfFailed(context), result);
    const symbol = (name: string) => api.mk_string_symbol(context, name);
    const parameters = api.mk_params(context);
    api.params_inc_ref(context, parameters);
    api.params_set_uint(context, parameters, symbol("rlimit"), problem.effort);
    api.solver_set_params(context, solver, parameters);
    this.throwIfFailed(context);
    api.params_dec_ref(context, parameters);
    api.solver_from_string(context, solver, problem.smtLib);
    this.throwIfFailed(context);
    const claims = problem.claims.map((name) => api.mk_const(context, symbol(name), api.mk_bool_sort(context)));
    const before = this.effortSoFar(context, solver);
    const result = checked(this.check(context, solver, claims));
    const effort = this.effortSoFar(context, solver) - before;
    if (result === UNSATISFIABLE) {
      const core = checked(api.solver_get_unsat_core(context, solver));
      const length = api.ast_vector_size(context, core);
      return { effort, core: Array.from({ length }, (_, i) => claims.indexOf(api.ast_vector_get(context, core, i))) };
    }
    if (result !== SATISFIABLE) return { effort };
    const model = checked(api.solver_get_model(context, solver));
    api.model_inc_ref(context, model);
    const values = problem.unknowns.map(({ name, width }) => {
      const constant = api.mk_const(context, symbol(name), api.mk_bv_sort(context, width));
      const value = checked(api.model_eval(context, model, constant, true));
      return BigInt(checked(api.get_numeral_string(context, value!)));
    });
    api.model_dec_ref(context, model);
    return { effort, values };
  }

  private check(context: Z3_context, solver: Z3_solver, claims: readonly Z3_ast[]): number {
    const pointers = new Uint8Array(Uint32Array.from(claims, Number).buffer);
    const types = ["number", "number", "number", "array"];
    return this.exports.ccall("Z3_solver_check_assumptions", "number", types, [
      context,
      solver,
      claims.length,
      pointers,
    ]);
  }

  private effortSoFar(context: Z3_context, solver: Z3_solver): number {
    const { api } = this;
    const statistics = api.solver_get_statistics(context, solver);
    const keys = Array.from({ length: api.stats_size(context, statistics) }, (_, i) =>
      api.stats_get_key(context, statistics, i),
    );
    const index = keys.indexOf("rlimit count");
    return index >= 0 && api.stats_is_uint(context, statistics, index)
      ? api.stats_get_uint_value(context, statistics, index)
      : 0;
  }
}
