// What each kind of run may cost, in steps. Most are shares of the one budget that the user can set.

/** Some ten thousand clock cycles of a small design, in a few tenths of a second. */
export const DEFAULT_STEPS = 2_000_000;
/** A large design must get through some clock cycles too. */
export const STEPS_FOR_A_PROCESS = 4000;
/** A simulator of much code spends more on its start-up alone than a small design does in all. It is measured by what built it. */
export const STEPS_FOR_A_FUNCTION = 15_000;
export const MOST_STEPS_FOR_CODE = 10_000_000;
/** Of the budget: for following one difference, for a run in another order, and for a run with other inputs. */
export const BRANCH_SHARE = 1 / 8;
export const DETOUR_SHARE = 1 / 8;
export const INPUT_SHARE = 1 / 64;
/** For looking again into kinds of meetings that have been seen. */
export const REPEAT_SHARE = 1 / 2;
/** A run with suspects is followed to its end where that takes no more than so many budgets. */
export const LONG_RUN_FACTOR = 12;
/** A far run of little code may take so many budgets: some ten seconds. */
export const FAR_RUN_FACTOR = 128;
/** With more functions than this a step takes about four times as long, and longer still in a very large simulator. */
export const FUNCTIONS_OF_LITTLE_CODE = 600;
export const PACE_OF_MUCH_CODE = 1 / 4;
/** Of that, for a run that cannot be expected to come to the end of its `sc_start`. */
export const UNFINISHED_SHARE = 1 / 4;
/** So many budgets, in little code, may go to following one difference that a window leaves unsettled, since no later run comes back to it. */
export const SECOND_LOOK_FACTOR = 8;
/** A far run must get so many times as far as the usual one. */
export const LEAST_GAIN = 4;
/** Of the budget: the most that a program may cost to be run whole in other orders, some twenty-five times where they differ. */
export const WHOLE_RUN_SHARE = 1 / 2;
export const MOST_FOLLOWED_TO_THE_END = 3;
export const INPUT_SEEDS = 8;
/** Further runs of a module alone: past its time-outs, with two callers at once, and each with one call at the very start. */
export const RESTING_SEEDS = 4;
export const SIMULTANEOUS_SEEDS = 2;
export const MOST_FIRST_CALLS = 16;
export const SHUFFLES = 12;
/** Choosing at random looks at every runnable process. */
export const MOST_SHUFFLED = 200;
