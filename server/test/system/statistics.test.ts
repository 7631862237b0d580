// smc at full size: its estimates against exact values, and its shards and threads against one process.
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith, writeFiles } from "../cli/command";

const model = (name) => resolve("test-fixtures/statistics", `${name}.cpp`);
const asking = (properties) => properties.flatMap((property) => ["--property", property]);

test.each([
  [
    "coin",
    {
      "F<=3ns coin.heads >= 1": 0.657,
      "G<=4ns coin.heads == 0": 0.2401,
      "F<=10ns coin.heads >= 5": 0.1503,
      "coin.tails < 2 U<=10ns coin.heads == 2": 0.216,
      "E=10ns coin.heads": 3,
    },
  ],
  [
    "retry",
    {
      "F<=20ns sender.delivered": 0.84,
      "!sender.gave_up U<=100ns sender.delivered": 0.9744,
      "F<=100ns sender.gave_up": 0.0256,
    },
  ],
])("the intervals for %s hold the exact values", (name, exact) => {
  const { results } = deltalens(".", ["smc", model(name), ...asking(Object.keys(exact)), "--format", "json"]).json();
  expect(results).toHaveLength(Object.keys(exact).length);
  for (const { property, interval } of results) {
    expect(exact[property], property).toBeGreaterThan(interval[0]);
    expect(exact[property], property).toBeLessThan(interval[1]);
  }
});

function merged(command, count, ...mergeOptions) {
  const folder = folderWith({});
  const files = Array.from({ length: count }, (_, i) => {
    writeFiles(folder, { [`${i}.json`]: deltalens(".", [...command, "--shard", `${i + 1}/${count}`]).stdout });
    return resolve(folder, `${i}.json`);
  });
  return deltalens(".", ["merge", ...files.reverse(), ...mergeOptions]);
}

const outcome = ({ status, stdout }) => ({ status, stdout });

test("threads and shards of smc give exactly the result of one thread", () => {
  const properties = [
    "G<=2000ns (consumer.c_read == '&' -> F<=20ns consumer.c_read == '@')",
    "P>=0.9 F<=12ns consumer.messages",
    "E<=100ns fifo.size",
  ];
  const settings = ["--sweep", "P2=0.7,0.8", "--runs", "600", "--seed", "5", "--shuffle"];
  const command = ["smc", model("producer-consumer"), ...asking(properties), ...settings];
  const whole = deltalens(".", [...command, "--jobs", "1", "--format", "json"]);
  expect(whole.json().results).toHaveLength(6);
  expect(outcome(deltalens(".", [...command, "--jobs", "3", "--format", "json"]))).toEqual(outcome(whole));
  expect(outcome(merged(command, 3, "--format", "json"))).toEqual(outcome(whole));
});

test.each(["json", "text"])("shards of pairs give exactly the unsharded %s", (format) => {
  const command = ["pairs", "test-fixtures/commute/arbiter.cpp"];
  const whole = deltalens(".", [...command, "--format", format]);
  expect(whole.stdout.match(/client1/g).length).toBeGreaterThan(1);
  expect(outcome(merged(command, 2, "--format", format))).toEqual(outcome(whole));
});
