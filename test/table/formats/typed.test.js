import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { columnsInUse } from "../../../src/engine/run/columns-in-use.js";
import { findColumn } from "../../../src/table/find-column.js";
import { unpackHadoopLz4 } from "../../../src/table/formats/codecs.js";
import { summarize } from "../../../src/table/summary.js";
import { namesOf, refusal, valuesOf } from "../reading.js";
import { arrow, columnOf, fixture, npy, parquet, textOf, read, readSource } from "./making.js";

describe("Parquet and Arrow", () => {
  for (const file of ["pyarrow.parquet", "polars.parquet", "pyarrow.feather", "polars.arrows"]) {
    it(`reads every type of ${file}`, async () => {
      const table = await read(fixture(file));
      assert.equal(
        namesOf(table).join(),
        "site,depth,nest.low,nest.tag,serial,price,seen,born,clock,wait,emb_1,emb_2,key",
      );
      assert.deepEqual(textOf(table, "site"), ["north", "Süd, by the old mill", "", "north"]);
      assert.deepEqual(valuesOf(table, "depth"), [1.234, NaN, -2.5, 1000]);
      assert.deepEqual(valuesOf(table, "price"), [19.99, -0.1, NaN, 3]);
      assert.equal(textOf(table, "seen")[0], "2024-03-01T00:00:00.00025Z");
      assert.deepEqual([valuesOf(table, "born")[3], valuesOf(table, "clock")[1]], [-86_400, 5400]);
      assert.deepEqual(valuesOf(table, "wait"), [1.5, 60, 0, 3600]);
      assert.deepEqual(valuesOf(table, "emb_2"), [1, NaN, NaN, 4]);
      assert.equal(textOf(table, "serial")[1], "4611686018427387905");
      assert.match(columnOf(table, "serial").notes.join(), /rounded/);
      assert.equal(columnOf(table, "key").identifier, file.startsWith("pyarrow") ? "a stored pandas index" : undefined);
    });
  }

  for (const [format, write] of Object.entries({ parquet, arrow })) {
    it(`names the row of a fault in ${format}, and takes --missing`, async () => {
      const table = await read(write({ x: [1.5, Infinity, 2], y: [-99, 1.234, 150] }), { missing: ["-99"] }, "t");
      assert.match(summarize(table).warnings[0], /^t, row 2: "inf"/);
      assert.deepEqual([table.format, valuesOf(table, "y")], [format, [NaN, 1.234, 150]]);
    });

    it(`reads only the columns in use of a large ${format} file, and its labels`, async () => {
      const numbers = Float64Array.from({ length: 30_000 }, (_, row) => (row % 9) / 7);
      const columns = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`width${at}`, numbers]));
      const bytes = write({ ...columns, batch: Array.from(numbers, (value) => (value > 0.5 ? "p" : "q")) });
      const wanted = columnsInUse({}, { roles: { columns: ["Width3", "widht7"] }, where: { width5: "0" } });
      const table = await readSource({ bytes, name: "t" }, {}, undefined, wanted);
      assert.deepEqual(namesOf(table), ["width3", "width5", "batch"]);
      assert.throws(() => findColumn(table, "widht7"), refusal(/Did you mean "width7"/));
    });
  }

  it("reads all columns unless the request is known to need no others", () => {
    const roles = { columns: ["emb_2", "timing.load"] };
    assert.deepEqual(["emb", "timing", "tim"].map(columnsInUse({}, { roles })), [true, true, false]);
    const patterns = columnsInUse({}, { roles: { blocks: [["emb_*"], ["x*y"]] } });
    assert.deepEqual(["emb", "xzy", "y"].map(patterns), [true, true, false]);
    for (const request of [{ roles: { group: "g" } }, { roles, tellsOfUnused: true }, { roles, each: "column" }])
      assert.equal(columnsInUse({}, request), undefined);
    assert.equal(columnsInUse({ plugin: {} }, { roles }), undefined);
  });

  it("gives the same table from a path, gzip and a stream, whatever the name", async () => {
    const bytes = fixture("polars.parquet");
    const folder = mkdtempSync(join(tmpdir(), "formats-"));
    const paths = [bytes, gzipSync(bytes)].map((content, at) => {
      writeFileSync(join(folder, `${at}.csv`), content);
      return { path: join(folder, `${at}.csv`) };
    });
    const stream = Readable.from([bytes.subarray(0, 3), bytes.subarray(3)]);
    const { columns } = await read(bytes);
    for (const source of [...paths, { stream, name: "-" }])
      assert.deepEqual((await readSource(source)).columns, columns);
    rmSync(folder, { recursive: true });
  });

  it("unpacks Parquet's older LZ4, with Hadoop's lengths and without", () => {
    const block = Buffer.from("\x30abc");
    const framed = Buffer.concat([Buffer.from("0000000300000004", "hex"), block]);
    assert.equal(String(unpackHadoopLz4(Buffer.concat([framed, framed]), 6)), "abcabc");
    assert.equal(String(unpackHadoopLz4(block, 3)), "abc");
  });

  it("leaves a CSV file that starts with PAR1 alone", async () =>
    assert.deepEqual(namesOf(await read("PAR1\tPAR2\n1\t2\n")), ["PAR1", "PAR2"]));
});

describe("SPSS", () => {
  for (const kind of ["plain", "bytecode", "zlib"]) {
    it(`reads labels, missing codes, dates and long strings of a ${kind} file`, async () => {
      const table = await read(fixture(`${kind}.sav`));
      assert.deepEqual(
        table.columns.map(({ type }) => type),
        ["text", "number", "number", "text", "date", "text"],
      );
      assert.deepEqual(textOf(table, "treatment_arm"), ["Control", "Thérapie (2)", "Thérapie (3)", "Control"]);
      assert.deepEqual(
        [valuesOf(table, "agreement"), textOf(table, "agreement")],
        [
          [1, 2, NaN, 3],
          ["never", "2", "", "always"],
        ],
      );
      assert.deepEqual(valuesOf(table, "income"), [1200.5, NaN, NaN, 80]);
      assert.deepEqual(textOf(table, "town"), ["Zürich and around", "", "Bern", "Bern"]);
      assert.deepEqual([textOf(table, "visit")[0], textOf(table, "essay")[3]], ["2024-01-01", `${"é".repeat(150)}3`]);
    });
  }
});

describe("NumPy", () => {
  const data = Int16Array.of(1, 2, 3, 4, 5, -6);

  it("reads both orders, and a vector", async () => {
    assert.deepEqual(valuesOf(await read(npy("'<i2'", [3, 2], data)), "column2"), [2, 4, -6]);
    assert.deepEqual(valuesOf(await read(npy("'<i2'", [3, 2], data, "True")), "column2"), [4, 5, -6]);
    assert.deepEqual(valuesOf(await read(npy("'<f2'", [2], Uint16Array.of(0x3e00, 0xc000))), "column1"), [1.5, -2]);
  });

  it("reads a structured array", async () => {
    const table = await read(
      npy("[('g', '<U1'), ('', '|V4'), ('e', '<i4', (2,))]", [2], Int32Array.of(97, 0, 1, 2, 98, 0, 3, 4)),
    );
    assert.deepEqual(
      [textOf(table, "g"), valuesOf(table, "e_2")],
      [
        ["a", "b"],
        [2, 4],
      ],
    );
  });

  it("refuses what is no table", async () => {
    await assert.rejects(read(npy("'<i2'", [1, 2, 3], data)), refusal(/3 dimensions.*reshape/));
    await assert.rejects(read(npy("'|O'", [6], data)), refusal(/pickled/));
    await assert.rejects(read(npy("'<c8'", [6], data)), refusal(/type <c8/));
  });
});
