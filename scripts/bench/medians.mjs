// The programs take turns, so that a machine whose speed drifts treats them alike.
import { quantile } from "./typing.mjs";

export function mediansInTurn(programs, rounds, timeOf) {
  const times = programs.map(() => []);
  for (let round = 0; round < rounds; round++) programs.forEach((program, index) => times[index].push(timeOf(program)));
  return times.map((each) => quantile(each, 0.5));
}
