// `rand` and `drand48`, draw for draw as glibc's, and `random_device`. Under analysis each process has streams of its own.
import type { Journal } from "../journal";
import type { Machine } from "../machine";
import type { ScalarValue } from "../../ir/scalars";

const DEGREE = 31;
const SEPARATION = 3;
const WARM_UP = 310;

/** An additive lagged Fibonacci generator. */
class Additive {
  private readonly state: number[] = [];
  rear = 0;

  constructor(seed: number) {
    let word = seed | 0 || 1;
    for (let index = 0; index < DEGREE; index++) {
      this.state.push(word);
      word = (16807 * word) % 2147483647;
      if (word < 0) word += 2147483647;
    }
    for (let draw = 0; draw < WARM_UP; draw++) this.next();
  }

  next(journal?: Journal): number {
    const { state, rear } = this;
    const front = (rear + SEPARATION) % DEGREE;
    const old = state[front]!;
    if (journal?.recording) {
      journal.onUndo(() => {
        state[front] = old;
        this.rear = rear;
      });
    }
    this.rear = (rear + 1) % DEGREE;
    return (state[front] = (old + state[rear]!) | 0) >>> 1;
  }
}

export function randomIntrinsics(machine: Machine) {
  const { journal } = machine;
  const additive = new Map<number, Additive>();
  const congruential = new Map<number, bigint>();
  const entropy = new Map<number, Additive>();
  const streamOwner = () => (machine.separateStreams ? Math.max(machine.thread.id, 0) : 0);
  /** The position in a stream is part of the thread's state. */
  const drawer = () => {
    journal.set(machine.thread, "draws", machine.thread.draws + 1);
    return streamOwner();
  };
  const next48 = () => {
    const owner = drawer();
    const state = BigInt.asUintN(48, (congruential.get(owner) ?? BigInt(owner)) * 0x5deece66dn + 0xbn);
    journal.mapSet(congruential, owner, state);
    return state;
  };

  return {
    rand() {
      const owner = drawer();
      // Streams that were all alike would make processes that draw their delays move in step.
      if (!additive.has(owner)) journal.mapSet(additive, owner, new Additive(owner + 1));
      return additive.get(owner)!.next(journal);
    },
    srand(seed: number) {
      journal.mapSet(additive, streamOwner(), new Additive(seed));
    },
    __dl_entropy() {
      const owner = drawer();
      if (!entropy.has(owner)) journal.mapSet(entropy, owner, new Additive(~owner));
      const stream = entropy.get(owner)!;
      return ((stream.next(journal) << 16) ^ stream.next(journal)) >>> 0;
    },
    __dl_seed: (given: ScalarValue) => given,
    drand48: () => Number(next48()) / 2 ** 48,
    lrand48: () => Number(next48() >> 17n),
    mrand48: () => Number(next48() >> 16n) | 0,
    srand48(seed: ScalarValue) {
      journal.mapSet(congruential, streamOwner(), (BigInt.asUintN(32, BigInt(seed)) << 16n) | 0x330en);
    },
  };
}
