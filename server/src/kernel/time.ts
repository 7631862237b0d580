// Simulated time: its resolution, and converting it from and to what users write.
import type { Journal } from "../execution/journal";
import type { ScalarValue } from "../ir/scalars";
import { WIDE } from "../execution/scalars";

/** A count of the resolution: a number while that is exact, and a bigint beyond. `<` and `===` work on both. */
export type Ticks = ScalarValue;

export const END_OF_TIME: Ticks = 2n ** 64n - 1n;
export const addTicks = (a: Ticks, b: Ticks): Ticks => WIDE.u64.add(a, b);
export const subtractTicks = (a: Ticks, b: Ticks): Ticks => WIDE.u64.sub(a, b);

const UNITS = ["ys", "zs", "as", "fs", "ps", "ns", "us", "ms", "s"];
/** `SC_FS` is 0, three units above the smallest. */
const powerOfUnit = (unit: number): number => (unit + 3) * 3;
const powerOfTen = (power: number): number => Number(`1e${power}`);
/** By the difference of two powers, plus this. */
const MIDDLE = 40;
const FACTORS = Array.from({ length: 2 * MIDDLE }, (_, index) => powerOfTen(index - MIDDLE));

export const NANOSECONDS = 2;

/** All powers are of ten, in yoctoseconds. */
export class TimeScale {
  resolution = 12;
  defaultUnit = 15;
  resolutionGiven = false;
  defaultUnitGiven = false;
  /** A time other than zero has been made, which another resolution would falsify. */
  used = false;

  constructor(private readonly journal: Journal) {}

  /** `unit` is an `sc_time_unit`. */
  ticks(value: number, unit: number): Ticks {
    if (value === 0) return 0;
    if (!this.used) this.journal.set(this, "used", true);
    return WIDE.u64.fromFloat(value * this.ticksIn(unit) + 0.5);
  }

  ticksIn(unit: number): number {
    return FACTORS[powerOfUnit(unit) - this.resolution + MIDDLE]!;
  }

  get defaultUnitTicks(): Ticks {
    return WIDE.u64.fromFloat(powerOfTen(this.defaultUnit - this.resolution));
  }

  /** As `sc_time` prints: `1500 ps`, `10 ns`. */
  format(ticks: Ticks): string {
    if (ticks === 0) return "0 s";
    const digits = String(ticks) + "0".repeat(this.resolution);
    const zeros = digits.length - digits.replace(/0+$/, "").length;
    const unit = Math.min(Math.floor(zeros / 3), UNITS.length - 1);
    return `${digits.slice(0, digits.length - unit * 3)} ${UNITS[unit]!}`;
  }

  /** Returns why not, where it cannot. Where `forced`, it may be set again, and after times have been made. */
  setResolution(value: number, unit: number, running: boolean, forced = false): string | undefined {
    const power = exactPower(value, unit);
    if (typeof power === "string") return power;
    if (running) return "simulation running";
    if (this.resolutionGiven && !forced) return "already specified";
    if (this.used && !forced) return "sc_time object(s) constructed";
    if (power < 0) return "value smaller than 1 ys";
    this.journal.set(this, "resolution", power);
    this.journal.set(this, "resolutionGiven", true);
    return undefined;
  }

  /** Returns why not, where it cannot. */
  setDefaultUnit(value: number, unit: number, running: boolean): string | undefined {
    const power = exactPower(value, unit);
    if (typeof power === "string") return power;
    if (running) return "simulation running";
    if (this.used) return "sc_time object(s) constructed";
    if (this.defaultUnitGiven) return "already specified";
    if (power < this.resolution) return "value smaller than time resolution";
    this.journal.set(this, "defaultUnit", power);
    this.journal.set(this, "defaultUnitGiven", true);
    return undefined;
  }
}

/** Of a time as `format` prints it, whatever the resolution. */
export function yoctoseconds(text: string): bigint {
  const [digits = "0", unit = "s"] = text.split(" ");
  return BigInt(digits) * 1000n ** BigInt(UNITS.indexOf(unit));
}

function exactPower(value: number, unit: number): number | string {
  if (!(value > 0)) return "value not positive";
  const power = Math.log10(value);
  return Number.isInteger(power) ? power + powerOfUnit(unit) : "value not a power of ten";
}
