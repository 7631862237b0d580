// Turns a long list of constants into the bytes that it stands for, so that a table is data and not code.
import { placeOf, sizeOf } from "../classes/layout";
import type { Expr } from "../model/tree";
import { isScalar, type Type } from "../model/types";
import { fold } from "./constants";

/** A shorter list stays a row of assignments, which the static analyses follow more exactly. */
const FEWEST_ELEMENTS = 32;
const FEWEST_BYTES = 4096;
/** Of the bytes of an image, at least this share must have been listed. */
const LEAST_DENSITY = 1 / 64;

function writeScalar(image: DataView, offset: number, init: Expr): boolean {
  const value = fold(init);
  const size = sizeOf(init.type);
  if (value === undefined) return false;
  if (init.type.kind === "float") {
    if (size === 4) image.setFloat32(offset, Number(value), true);
    else image.setFloat64(offset, Number(value), true);
  } else if (init.type.kind !== "integer" && init.type.kind !== "enum") {
    return init.type.kind === "pointer" && value === 0n;
  } else if (size === 1) image.setUint8(offset, Number(value));
  else if (size === 2) image.setUint16(offset, Number(value), true);
  else if (size === 4) image.setUint32(offset, Number(value), true);
  else for (let at = 0; at < size; at += 8) image.setBigUint64(offset + at, BigInt(value) >> BigInt(8 * at), true);
  return true;
}

/** False where the initialiser is more than constants. */
function write(image: DataView, offset: number, init: Expr): boolean {
  if (init.category !== "prvalue") return false;
  if (isScalar(init.type)) return writeScalar(image, offset, init);
  if (init.kind === "zero") return true;
  if (init.kind !== "aggregate" || init.self || (init.filler && init.filler.kind !== "zero")) return false;
  if (init.image) new Uint8Array(image.buffer).set(init.image, offset);
  return init.elements.every(({ place, init: part }) => {
    if (typeof place === "number") return write(image, offset + place * sizeOf(part.type), part);
    return place.kind === "field" && !placeOf(place).bits && write(image, offset + placeOf(place).offset, part);
  });
}

/** Of an array up to the last of its listed `places`, which ascend. Undefined where it is short, or not all constants. */
export function imageOf(
  element: Type,
  places: readonly number[],
  initAt: (place: number) => Expr,
): Uint8Array | undefined {
  if (places.length < FEWEST_ELEMENTS) return undefined;
  const [stride, count] = [sizeOf(element), places.at(-1)! + 1];
  if (count * stride < FEWEST_BYTES || places.length < count * LEAST_DENSITY) return undefined;
  const image = new DataView(new ArrayBuffer(count * stride));
  return places.every((place) => write(image, place * stride, initAt(place)))
    ? new Uint8Array(image.buffer)
    : undefined;
}
