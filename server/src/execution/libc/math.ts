// The functions of <math.h>. Those that are not exact may differ from glibc's in the last bits.
import type { Machine } from "../machine";
import { decompose, isNegative } from "./format-float";
import { pow } from "./power";

const copysign = (magnitude: number, sign: number) => (isNegative(sign) ? -Math.abs(magnitude) : Math.abs(magnitude));

function roundAway(x: number): number {
  const whole = Math.trunc(x);
  return Math.abs(x - whole) >= 0.5 ? whole + Math.sign(x) : whole;
}

const roundToEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * roundAway(x / 2) : roundAway(x));

function logb(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return Math.log(Math.abs(x));
  const { mantissa, exponent } = decompose(Math.abs(x));
  return exponent + mantissa.toString(2).length - 1;
}

/** In three steps, since the power alone may not fit a double where the result does. */
function ldexp(x: number, exponent: number): number {
  const clamped = Math.max(-3000, Math.min(3000, exponent));
  const third = Math.trunc(clamped / 3);
  return x * 2 ** third * 2 ** third * 2 ** (clamped - 2 * third);
}

function remainder(x: number, y: number): number {
  const step = Math.abs(y);
  const rest = Math.abs(x) % (2 * step);
  const nearest = rest <= step / 2 ? rest : rest < 1.5 * step ? rest - step : rest - step - step;
  return isNegative(x) ? -nearest : nearest;
}

function nextafter(x: number, towards: number): number {
  if (Number.isNaN(x) || Number.isNaN(towards)) return NaN;
  if (x === towards) return towards;
  if (x === 0) return copysign(Number.MIN_VALUE, towards);
  const value = Float64Array.of(x);
  new BigInt64Array(value.buffer)[0]! += towards > x === x > 0 ? 1n : -1n;
  return value[0]!;
}

/** Below this the series of `erf` converges well; above it the continued fraction of `erfc` does. */
const ERF_SPLIT = 2;

function erf(x: number): number {
  if (Math.abs(x) >= ERF_SPLIT) return copysign(1 - erfc(Math.abs(x)), x);
  let sum = 0;
  for (let term = x, n = 1; n < 100; term *= (2 * x * x) / (n += 2)) sum += term;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

function erfc(x: number): number {
  if (!(x >= ERF_SPLIT)) return 1 - erf(x);
  let fraction = x;
  for (let depth = 200; depth > 0; depth--) fraction = x + depth / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

/** Stirling's series, after shifting the argument to where it converges. */
function lgamma(x: number): number {
  if (x === 1 || x === 2) return 0;
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - lgamma(1 - x);
  let product = 1;
  for (; x < 15; x++) product *= x;
  const inverse = 1 / (x * x);
  const series = (1 / 12 - inverse * (1 / 360 - inverse * (1 / 1260 - inverse * (1 / 1680 - inverse / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

function tgamma(x: number): number {
  if (x < 0) return Number.isInteger(x) ? NaN : Math.PI / (Math.sin(Math.PI * x) * tgamma(1 - x));
  if (x === 0) return 1 / x;
  if (!Number.isInteger(x) || x > 171) return Math.exp(lgamma(x));
  let product = 1;
  for (let factor = 2; factor < x; factor++) product *= factor;
  return product;
}

export function mathIntrinsics(machine: Machine) {
  const { sqrt, cbrt, exp, expm1, log, log2, log10, log1p, floor, ceil, trunc, atan2, hypot } = Math;
  const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;
  return {
    ...{ sqrt, cbrt, exp, expm1, log, log2, log10, log1p, floor, ceil, trunc, atan2, hypot },
    ...{ sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh },
    copysign,
    logb,
    ldexp,
    pow,
    remainder,
    nextafter,
    erf,
    erfc,
    lgamma,
    tgamma,
    fabs: Math.abs,
    round: roundAway,
    rint: roundToEven,
    nearbyint: roundToEven,
    exp2: (x: number) => 2 ** x,
    fmod: (x: number, y: number) => x % y,
    fmin: (x: number, y: number) => (y < x || Number.isNaN(x) ? y : x),
    fmax: (x: number, y: number) => (y > x || Number.isNaN(x) ? y : x),
    fdim: (x: number, y: number) => Math.max(x - y, 0),
    frexp(x: number, result: number) {
      const exponent = x === 0 || !Number.isFinite(x) ? 0 : logb(x) + 1;
      machine.memory.store("i32", result, exponent);
      return ldexp(x, -exponent);
    },
  };
}
