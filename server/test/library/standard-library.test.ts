// The model of the standard library prints what libstdc++ and glibc do.
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { check } from "../pipeline/check";
import { asDesign, PROGRAMS } from "./programs";

test.each(PROGRAMS)("$name", ({ path, output }) => {
  const { stdout, stderr } = deltalens(folderWith({ "main.cpp": asDesign(path) }), ["sim", "main.cpp"]);
  expect({ stdout, stderr }).toEqual({ stdout: output, stderr: "" });
});

test.each(PROGRAMS)("the iterator rules find no fault in $name", async ({ path }) => {
  expect((await check(asDesign(path))).map(({ line, message }) => `${line}: ${message}`)).toEqual([]);
});

test("has C++20's bits, spans and numbers", () => {
  const source = `#include <systemc.h>
    #include <bit>
    #include <numbers>
    #include <span>
    int sc_main(int, char*[]) {
      std::vector<int> words{1, 2, 3, 4};
      std::span all(words);
      all.subspan(1, 2).back() = std::bit_width(255u);
      for (int word : std::span<const int>(all).last(3)) cout << word << ' ';
      cout << +std::rotr(uint8_t(3), 1) << ' ' << std::bit_ceil(5u) << ' ' << std::countl_zero(uint16_t(1)) << ' ';
      cout << hex << std::bit_cast<uint32_t>(std::numbers::pi_v<float>);
      return 0;
    }`;
  expect(deltalens(folderWith({ "main.cpp": source }), ["sim", "main.cpp"]).stdout).toBe("2 8 4 129 8 15 40490fdb");
});

test("the calendar advances with the model's work alone", () => {
  const source = `#include <systemc.h>
    #include <sys/time.h>
    int sc_main(int, char*[]) {
      timeval now;
      int turns = 0;
      do gettimeofday(&now, nullptr), ++turns; while (now.tv_usec < 500);
      cout << turns;
      return 0;
    }`;
  const folder = folderWith({ "main.cpp": source });
  const [first, second] = [1, 2].map(() => Number(deltalens(folder, ["sim", "main.cpp"]).stdout));
  expect(first).toBeGreaterThan(1000);
  expect(second).toBe(first);
});
