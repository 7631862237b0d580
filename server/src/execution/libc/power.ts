// `pow`, rounded as glibc's is. The engine's own `**` is off by an ulp or more, even for `10 ** -5`.

/** A sum of two doubles, the second far smaller: about 106 bits. */
type Wide = readonly [high: number, low: number];

const LN2: Wide = [Math.LN2, 2.3190468138462996e-17];
const SPLITTER = 2 ** 27 + 1;
/** The series below is exact to 80 bits with this many terms, on an argument that was halved so often. */
const [TERMS, HALVINGS] = [10, 5];
/** Further from 1 the products that split a double would overflow, or lose bits to underflow. */
const LARGEST = 1e280;

function normalised(high: number, low: number): Wide {
  const sum = high + low;
  return [sum, low - (sum - high)];
}

function add([a, aLow]: Wide, [b, bLow]: Wide): Wide {
  const sum = a + b;
  const fromB = sum - a;
  return normalised(sum, a - (sum - fromB) + (b - fromB) + aLow + bLow);
}

/** Dekker's product. */
function multiply([a, aLow]: Wide, [b, bLow]: Wide): Wide {
  const [aTop, bTop] = [a * SPLITTER - (a * SPLITTER - a), b * SPLITTER - (b * SPLITTER - b)];
  const product = a * b;
  const error = aTop * bTop - product + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
  return normalised(product, error + a * bLow + aLow * b);
}

const RECIPROCALS = Array.from({ length: TERMS + 1 }, (_, n): Wide => {
  const [shortfall] = add([1, 0], multiply([-1 / n, 0], [n, 0]));
  return [1 / n, shortfall / n];
});

function exp(x: Wide): Wide {
  const twos = Math.round(x[0] / Math.LN2);
  const small = multiply(add(x, multiply([-twos, 0], LN2)), [2 ** -HALVINGS, 0]);
  let sum: Wide = [1, 0];
  for (let n = TERMS; n > 0; n--) sum = add([1, 0], multiply(multiply(sum, small), RECIPROCALS[n]!));
  for (let step = 0; step < HALVINGS; step++) sum = multiply(sum, sum);
  return [sum[0] * 2 ** twos, sum[1] * 2 ** twos];
}

/** One step of Newton's method doubles the bits of the engine's logarithm. */
function log(x: number): Wide {
  const rough = Math.log(x);
  return add([rough, 0], add(multiply([x, 0], exp([-rough, 0])), [-1, 0]));
}

const isModerate = (x: number) => Math.abs(x) < LARGEST && Math.abs(x) > 1 / LARGEST;

export function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (x === 10 && Number.isInteger(y) && Math.abs(y) < 400) return Number(`1e${y}`);
  if (y === 2) return x * x;
  const rough = x ** y;
  if (!isModerate(rough) || !isModerate(x) || !isModerate(y) || (x === 2 && Number.isInteger(y))) return rough;
  return Math.sign(rough) * exp(multiply(log(Math.abs(x)), [y, 0]))[0];
}
