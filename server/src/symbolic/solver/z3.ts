// Z3 as a `Solver`. It takes half a second and 90 MB to start, so it is loaded by the first question.
import type { Z3_context, Z3_model, Z3_solver } from "z3-solver";
import { evaluateAll, type Valuation } from "../terms/rewriting";
import { subterms, type Term } from "../terms/term";
import { withoutRemainders } from "./remainders";
import { claimName, isUnknown, toSmtLib, valueName } from "./smt-lib";
import type { Answer, Solver } from "./solver";

type Z3Module = typeof import("z3-solver");
type Loaded = Awaited<ReturnType<Z3Module["init"]>>;
type Api = Loaded["Z3"];

/** All that Z3 prints is that a thread was ended while it said goodbye. Each start takes over the object that it is given. */
const quietly = () => ({ printErr: () => undefined });
/** About half a second of work. */
const DEFAULT_EFFORT = 1_000_000;
/** A context keeps every term that it has seen, so it is replaced from time to time. */
const QUERIES_PER_CONTEXT = 200;
const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

export class Z3Solver implements Solver {
  private loading: Promise<Loaded> | undefined;
  private context: Z3_context | undefined;
  private queries = 0;
  /** Z3 runs one check at a time. */
  private queue: Promise<unknown> = Promise.resolve();

  check(claims: readonly Term[], effort = DEFAULT_EFFORT): Promise<Answer> {
    const answer = this.queue.then(() => this.run(claims, effort));
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  /** Ends Z3's threads, which would keep the process alive. A later question starts it again. */
  async close(): Promise<void> {
    await this.queue;
    const loading = this.loading;
    this.loading = this.context = undefined;
    if (!loading) return;
    ((await loading).em as { PThread: { terminateAllThreads(): void } }).PThread.terminateAllThreads();
  }

  private async run(given: readonly Term[], limit: number): Promise<Answer> {
    const claims = withoutRemainders(given);
    const { Z3 } = await (this.loading ??= import("z3-solver").then(({ init }) => init(quietly())));
    const context = this.freshEnoughContext(Z3);
    const symbol = (name: string) => Z3.mk_string_symbol(context, name);
    const solver = Z3.mk_simple_solver(context);
    Z3.solver_inc_ref(context, solver);
    try {
      const parameters = Z3.mk_params(context);
      Z3.params_inc_ref(context, parameters);
      Z3.params_set_uint(context, parameters, symbol("rlimit"), limit);
      Z3.solver_set_params(context, solver, parameters);
      Z3.params_dec_ref(context, parameters);
      Z3.solver_from_string(context, solver, toSmtLib(claims));
      const flags = claims.map((_, i) => Z3.mk_const(context, symbol(claimName(i)), Z3.mk_bool_sort(context)));
      const before = effortOf(Z3, context, solver);
      const result: number = await Z3.solver_check_assumptions(context, solver, flags);
      const effort = effortOf(Z3, context, solver) - before;
      if (result === UNSATISFIABLE) {
        const core = Z3.solver_get_unsat_core(context, solver);
        const size = Z3.ast_vector_size(context, core);
        const indices = Array.from({ length: size }, (_, i) => flags.indexOf(Z3.ast_vector_get(context, core, i)));
        return { verdict: "impossible", core: indices.filter((index) => index < given.length), effort };
      }
      const model = result === SATISFIABLE ? readModel(Z3, context, solver, claims) : undefined;
      const holds = model && evaluateAll(given, model).every((value) => value === 1n);
      return holds ? { verdict: "possible", model, effort } : { verdict: "unknown", effort };
    } finally {
      Z3.solver_dec_ref(context, solver);
    }
  }

  private freshEnoughContext(Z3: Api): Z3_context {
    if (this.context && ++this.queries % QUERIES_PER_CONTEXT !== 0) return this.context;
    if (this.context) Z3.del_context(this.context);
    const config = Z3.mk_config();
    this.context = Z3.mk_context(config);
    Z3.del_config(config);
    return this.context;
  }
}

/** Of the whole context so far. */
function effortOf(Z3: Api, context: Z3_context, solver: Z3_solver): number {
  const statistics = Z3.solver_get_statistics(context, solver);
  const keys = Array.from({ length: Z3.stats_size(context, statistics) }, (_, i) =>
    Z3.stats_get_key(context, statistics, i),
  );
  const index = keys.indexOf("rlimit count");
  return index >= 0 && Z3.stats_is_uint(context, statistics, index)
    ? Z3.stats_get_uint_value(context, statistics, index)
    : 0;
}

/** Whatever the model leaves open is zero. */
function readModel(Z3: Api, context: Z3_context, solver: Z3_solver, claims: readonly Term[]): Valuation {
  const model: Z3_model = Z3.solver_get_model(context, solver);
  Z3.model_inc_ref(context, model);
  const values = new Map<string, bigint>();
  const valuation: Valuation = (unknown, args) => values.get(`${unknown.name}(${args.join()})`) ?? 0n;
  for (const unknown of subterms(claims).filter(isUnknown)) {
    const name = Z3.mk_string_symbol(context, valueName(unknown));
    const constant = Z3.mk_const(context, name, Z3.mk_bv_sort(context, unknown.width));
    const value = BigInt(Z3.get_numeral_string(context, Z3.model_eval(context, model, constant, true)!));
    values.set(`${unknown.name}(${evaluateAll(unknown.args, valuation).join()})`, value);
  }
  Z3.model_dec_ref(context, model);
  return valuation;
}
