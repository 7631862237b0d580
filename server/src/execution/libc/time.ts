// The clock and the calendar, in UTC.
import type { Machine } from "../machine";
import type { ScalarValue } from "../../ir/scalars";
import { hostThreadsOf } from "./host-threads";

/** The time under analysis, so that the same input gives the same findings: the start of 2020. */
const FROZEN_MICROSECONDS = 1_577_836_800_000_000;
/** The calendar advances with the model's own work, not with our compiling it or the host's load, so that runs repeat. */
const STEPS_IN_A_MICROSECOND = 100;
const DAY = 86_400_000;
const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS = "January February March April May June July August September October November December".split(" ");

const COMPOSITES: Readonly<Record<string, string>> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  R: "%H:%M",
  r: "%I:%M:%S %p",
};

const dayOfYear = (date: Date) => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY);

function formatDate(format: string, date: Date, unknown: (conversion: string) => never): string {
  const digits = (value: number, count = 2, fill = "0") => String(value).padStart(count, fill);
  const weekday = WEEKDAYS[date.getUTCDay()] ?? "?";
  const month = MONTHS[date.getUTCMonth()] ?? "?";
  const fields: Readonly<Record<string, string>> = {
    a: weekday.slice(0, 3),
    A: weekday,
    b: month.slice(0, 3),
    B: month,
    d: digits(date.getUTCDate()),
    e: digits(date.getUTCDate(), 2, " "),
    H: digits(date.getUTCHours()),
    I: digits(date.getUTCHours() % 12 || 12),
    j: digits(dayOfYear(date) + 1, 3),
    m: digits(date.getUTCMonth() + 1),
    M: digits(date.getUTCMinutes()),
    p: date.getUTCHours() < 12 ? "AM" : "PM",
    S: digits(date.getUTCSeconds()),
    s: String(date.getTime() / 1000),
    w: String(date.getUTCDay()),
    y: digits(date.getUTCFullYear() % 100),
    Y: String(date.getUTCFullYear()),
    z: "+0000",
    Z: "UTC",
    n: "\n",
    t: "\t",
    "%": "%",
  };
  return format.replace(/%([^])/g, (whole, letter: string) => {
    const composite = COMPOSITES[letter];
    return composite === undefined ? (fields[letter] ?? unknown(whole)) : formatDate(composite, date, unknown);
  });
}

export function timeIntrinsics(machine: Machine) {
  const { memory } = machine;
  const hostThreads = hostThreadsOf(machine);
  const started = performance.now();
  // Starting on a whole second keeps a short run from seeing `time()` change.
  const epoch = 1000 * Math.floor(Date.now() / 1000);
  /** From a `struct tm`, whose first fields are the second, minute, hour, day, month and year. */
  const dateAt = (calendar: number) => {
    const field = (index: number) => Number(memory.load("i32", calendar + 4 * index));
    return new Date(Date.UTC(field(5) + 1900, field(4), field(3), field(2), field(1), field(0)));
  };

  return {
    __dl_microseconds(sinceStart: number) {
      const slept = hostThreads.clock;
      if (machine.observed) return slept + (sinceStart ? 0 : FROZEN_MICROSECONDS);
      const time = sinceStart
        ? 1000 * (performance.now() - started)
        : 1000 * epoch + machine.steps / STEPS_IN_A_MICROSECOND;
      return slept + Math.floor(time);
    },
    gmtime_r(seconds: number, calendar: number) {
      const date = new Date(1000 * Number(memory.load("i64", seconds)));
      if (Number.isNaN(date.getTime())) return 0;
      const time = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
      const day = [
        date.getUTCDate(),
        date.getUTCMonth(),
        date.getUTCFullYear() - 1900,
        date.getUTCDay(),
        dayOfYear(date),
      ];
      for (const [index, value] of [...time, ...day, 0].entries()) memory.store("i32", calendar + 4 * index, value);
      return calendar;
    },
    timegm(calendar: number) {
      const time = dateAt(calendar).getTime();
      return Number.isNaN(time) ? -1 : time / 1000;
    },
    strftime(to: number, room: ScalarValue, format: number, calendar: number) {
      const unknown = (conversion: string) => machine.unsupported(`the strftime conversion ${conversion}`);
      const text = formatDate(memory.cString(format), dateAt(calendar), unknown);
      if (text.length >= room) return 0;
      memory.setText(to, `${text}\0`);
      return text.length;
    },
  };
}
