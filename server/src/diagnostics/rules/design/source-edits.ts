// What the design rules' quick fixes need to know of the source around an edit.
import type { IrFunction } from "../../../ir/ir";
import type { Span } from "../../../base/source/span";
import { type Node, spanOf, type Statement } from "../../../frontend/syntax/ast";
import type { TextEdit } from "../finding";
import type { SourceContext } from "../rule";

export const insertion = (file: string, at: number, text: string): TextEdit => ({
  span: { file, start: at, end: at },
  text,
});

export const sourceOf = (context: SourceContext, { file, start, end }: Span): string =>
  context.sourceText(file).slice(start, end);

/** Whether a node begins and ends with tokens that stand in the source, and not in some macro's body. */
export function isWrittenOut(context: SourceContext, { at, first, last }: Node): boolean {
  return [first, last].every((token) => sourceOf(context, at.span(token, token)) === at.text(token, token));
}

/** The line break and indentation before a place that begins its line; otherwise a space. */
export function separatorBefore(context: SourceContext, { file, start }: Span): string {
  const text = context.sourceText(file);
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const indentation = text.slice(lineStart, start);
  return indentation.trim() === "" ? (text[lineStart - 2] === "\r" ? "\r\n" : "\n") + indentation : " ";
}

function innerStatements(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case "block":
      return statement.statements;
    case "if":
      return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
    case "try":
      return [statement.body, ...statement.handlers.map(({ body }) => body)];
    default:
      return "body" in statement ? [statement.body] : [];
  }
}

/** At any depth, but not those of lambdas. */
export function statementsOf({ declaration }: IrFunction): Statement[] {
  const statements: Statement[] = declaration?.body ? [declaration.body().block] : [];
  for (const statement of statements) statements.push(...innerStatements(statement));
  return statements;
}

/** Whether a statement stands directly in a block, so that another can be put before it. */
export function standsInBlock(owner: IrFunction, statement: Node): boolean {
  const { start } = spanOf(statement);
  return statementsOf(owner).some(
    (outer) => outer.kind === "block" && outer.statements.some((inner) => spanOf(inner).start === start),
  );
}
