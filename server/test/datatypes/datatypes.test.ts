// The models of SystemC's data types and of TLM.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { linkSource, runProgram } from "../kernel/programs";
import { link } from "../semantics/run";
import { DATATYPE_PROGRAMS } from "./programs";

async function run(statements: string, head = "") {
  return runProgram(await linkSource(`${head}\nint sc_main(int, char*[]) { ${statements} return 0; }`));
}

test.each(DATATYPE_PROGRAMS)("$name prints what Accellera's library does", async ({ source, expected }) => {
  const { output, problem } = runProgram(await link([source]));
  expect({ output, problem }).toEqual({ output: readFileSync(expected, "latin1"), problem: undefined });
});

test("a select beyond the length is the library's error, at the user's line", async () => {
  const { problem } = await run("sc_uint<4> x; int i = 4; cout << x[i];");
  expect(problem?.message).toContain("E5 out of bounds: sc_uint[_base] bit selection: index = 4");
  expect(problem?.node?.at.library).toBe(false);
});

test("signals of small integers compare without read()", async () => {
  const { output } = await run(`sc_signal<sc_uint<4>> a("a", 2), b("b", 9); sc_signal<sc_int<4>> s("s", -1), t("t", 1);
    sc_uint<6> x = 9; cout << (a == b) << (a < b) << (x == b) << (s >= t) << (s != t);`);
  expect(output).toBe("01101");
});

test("a string sets a bit of a vector, as any pointer does", async () => {
  expect((await run('sc_bv<2> v; v[0] = "0"; cout << v;')).output).toBe("01");
});

test("a wide integer takes the data bits of unknown values, with a warning", async () => {
  const { output } = await run('sc_biguint<4> n = sc_lv<4>("Z1XZ"); cout << "value " << n;');
  expect(output).toMatch(/W211[^]*W212[^]*value 6$/);
});

test("a word-wise endianness conversion ends at its last byte", async () => {
  const { output } = await run(
    `unsigned char data[3] = {1, 2, 3};
     tlm::tlm_generic_payload p;
     p.set_write(); p.set_address(5); p.set_data_ptr(data); p.set_data_length(3);
     tlm::tlm_to_hostendian_word<unsigned char>(&p, 4);
     cout << p.get_address() << ':';
     for (unsigned i = 0; i < p.get_data_length(); ++i) cout << ' ' << int(p.get_data_ptr()[i]);`,
    "#include <tlm>",
  );
  expect(output).toBe("4: 3 2 1");
});

test("what is not modelled stops the run by its name", async () => {
  const { problem, status } = await run("sc_dt::sc_fixed<8, 4> x = 1; x.dump(cout);");
  expect(status).toBe(3);
  expect(problem?.message).toContain("dump() of a fixed-point type");
});
