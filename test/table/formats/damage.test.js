import assert from "node:assert/strict";
import fc from "fast-check";
import { refusal } from "../reading.js";
import { arrow, fixture, npy, parquet, workbook, read } from "./making.js";

const RUNS = { seed: 1, numRuns: 100 };
const COLUMNS = { g: ["a", "b", "a", null, "b", "a"], x: [1.5, 2.25, null, 4, 5, 6.5] };
const RECORDS = COLUMNS.g.map((g, row) => ({ g, x: COLUMNS.x[row], e: [row, 1] }));
const FILES = {
  xlsx: workbook({ Data: [["g", "x"], ...RECORDS.map(({ g, x }) => [g, x])] }),
  "Parquet with snappy": parquet(COLUMNS),
  "Parquet with zstd": fixture("polars.parquet"),
  "Parquet with checksums": fixture("pyarrow.parquet"),
  "Arrow file": arrow(COLUMNS),
  "Arrow stream with lz4": fixture("polars.arrows"),
  "Feather with zstd": fixture("pyarrow.feather"),
  npy: npy("'<f8'", [3, 2], Float64Array.of(1, 2, 3, 4, 5, 6)),
  "plain sav": fixture("plain.sav"),
  "bytecode sav": fixture("bytecode.sav"),
  "zlib sav": fixture("zlib.sav"),
  "JSON array": Buffer.from(JSON.stringify(RECORDS, null, 1)),
  "JSON Lines": Buffer.from(RECORDS.map((record) => JSON.stringify(record)).join("\n")),
};

/** The table, or nothing if it was refused. Any other error fails the test. */
const attempt = (bytes) => read(bytes).catch((error) => void refusal(/^t\.csv/)(error));

const flips = (start, end) =>
  fc.array(fc.tuple(fc.noBias(fc.integer({ min: start, max: end - 1 })), fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 3,
  });

function flipped(bytes, changes) {
  const copy = Buffer.from(bytes);
  for (const [at, mask] of changes) copy[at] ^= mask;
  return copy;
}

describe("a damaged file", () => {
  for (const [format, bytes] of Object.entries(FILES)) {
    it(`is refused when cut short: ${format}`, () =>
      fc.assert(
        fc.asyncProperty(fc.integer({ min: 12, max: bytes.length - 1 }), async (length) => {
          // Nothing can tell that whole lines are gone.
          fc.pre(format !== "JSON Lines" || !/}\n?$/.test(bytes.toString("utf8", 0, length)));
          await assert.rejects(read(bytes.subarray(0, length)), refusal(/^t\.csv.*cut short/));
        }),
        RUNS,
      ));

    it(`is read or refused with flipped bytes: ${format}`, () =>
      fc.assert(
        fc.asyncProperty(flips(0, bytes.length), async (changes) => void (await attempt(flipped(bytes, changes)))),
        RUNS,
      ));
  }

  const [zlib, pages, frames] = ["zlib sav", "Parquet with checksums", "Arrow stream with lz4"].map(
    (format) => FILES[format],
  );
  const [gzipMark, frameMark] = ["1f8b08", "04224d18"].map((hex) => Buffer.from(hex, "hex"));
  // All of a workbook is under checksums. Of the others, only the packed values are.
  for (const [format, start, end] of [
    ["xlsx", 4, FILES.xlsx.length],
    ["zlib sav", zlib.indexOf("e703000000000000", "hex") + 8, zlib.length],
    ["Parquet with checksums", pages.indexOf(gzipMark), pages.indexOf(gzipMark) + 40],
    ["Arrow stream with lz4", frames.indexOf(frameMark), frames.indexOf(frameMark) + 40],
  ]) {
    it(`never gives other values where it has a checksum: ${format}`, async () => {
      const { columns } = await read(FILES[format]);
      const holds = async (changes) =>
        assert.deepEqual((await attempt(flipped(FILES[format], changes)))?.columns ?? columns, columns);
      await fc.assert(fc.asyncProperty(flips(start, end), holds), RUNS);
    });
  }
});

describe("a small file that claims to be huge", () => {
  it("is refused as a workbook, and so is one that unpacks to more than it claims", async () => {
    const claiming = (size) => {
      const bytes = Buffer.from(FILES.xlsx);
      bytes.writeUInt32LE(size, bytes.lastIndexOf("xl/0.xml") - 46 + 24);
      return read(bytes);
    };
    await assert.rejects(claiming(3e9), refusal(/limit of 2 GB/));
    await assert.rejects(claiming(10), refusal(/damaged/));
  });

  it("is refused as Parquet", async () => {
    const bytes = parquet({ x: [1.5] });
    const footer = bytes.readUInt32LE(bytes.length - 8);
    // The footer's count of rows, between its schema and its list of row groups, becomes 2^27.
    const at = bytes.indexOf("00160219", bytes.length - 8 - footer, "hex") + 2;
    const claimed = Buffer.concat([bytes.subarray(0, at), Buffer.from("8080808001", "hex"), bytes.subarray(at + 1)]);
    claimed.writeUInt32LE(footer + 4, claimed.length - 8);
    await assert.rejects(read(claimed), refusal(/limit of 100,000,000 rows/));
  });

  it("is refused as Arrow", async () => {
    const bytes = Buffer.from(FILES["Arrow stream with lz4"]);
    bytes.writeBigInt64LE(3_000_000_000n, bytes.lastIndexOf("04224d18", undefined, "hex") - 8);
    await assert.rejects(read(bytes), refusal(/limit of 2 GB/));
  });

  it("is refused as a NumPy array", () =>
    assert.rejects(read(npy("'<f8'", [90_000_000, 9], new Uint8Array(8))), refusal(/limit of 500,000,000 cells/)));
});
