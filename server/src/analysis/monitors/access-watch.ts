// Lets a monitor hear of the accesses of one activation, so that all the others cost nothing.
import type { Memory, MemoryObserver } from "../../execution/memory";

type Listener = (address: number, size: number, site: number, writes: boolean) => void;

/** Stands before the observer of whatever search is under way. */
class Tap implements MemoryObserver {
  readonly listeners = new Set<Listener>();
  readonly quiet: NonNullable<MemoryObserver["quiet"]> = (...access) => this.observer?.quiet?.(...access);
  readonly step: NonNullable<MemoryObserver["step"]> = (...step) => this.observer?.step?.(...step);

  constructor(readonly observer: MemoryObserver | undefined) {}

  read(address: number, size: number, site: number): void {
    for (const listener of this.listeners) listener(address, size, site, false);
    this.observer?.read(address, size, site);
  }

  write(address: number, size: number, site: number): void {
    for (const listener of this.listeners) listener(address, size, site, true);
    this.observer?.write(address, size, site);
  }
}

export class AccessWatch {
  private tap: Tap | undefined;

  constructor(private readonly memory: Memory) {}

  /** Until the end of the activation. */
  start(listener: Listener): void {
    this.memory.observer = this.tap ??= new Tap(this.memory.observer);
    this.tap.listeners.add(listener);
  }

  stop(): void {
    if (this.tap) this.memory.observer = this.tap.observer;
    this.tap = undefined;
  }
}
