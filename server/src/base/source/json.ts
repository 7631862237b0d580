// Strict JSON, with a message that says where it goes wrong.
import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { LineMap } from "./line-map";

export const describeJsonError = ({ error }: ParseError): string =>
  printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();

/** Throws a `SyntaxError` that names the line, which that of `JSON.parse` does not. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const errors: ParseError[] = [];
    parse(text, errors, { disallowComments: true });
    if (!errors[0]) throw error;
    const { line, character } = new LineMap(text).positionAt(errors[0].offset);
    throw new SyntaxError(`${describeJsonError(errors[0])} at line ${line + 1}, column ${character + 1}`, {
      cause: error,
    });
  }
}
