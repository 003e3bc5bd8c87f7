import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { inputs } from "../../src/input/index.js";
import { Refusal } from "../../src/refusal.js";
import { summarize } from "../../src/table/summary.js";
import { cellsOf } from "../../src/table/table.js";
import { namesOf, read } from "./reading.js";

const SEED = 20240131;

const letters = (alphabet, maxLength) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength });
const label = letters([..."abXY é界😀,;|\t\"'\n#7."], 6).map((rest) => `Q${rest}z`);
// In hundredths, so that no number has the three decimals that could be a group of thousands.
const amount = fc.integer({ min: -1e9, max: 1e9 }).map((hundredths) => hundredths / 100);
const day = fc.integer({ min: 0, max: 25_000 }).map((days) => days * 86_400);

const tables = fc.integer({ min: 2, max: 25 }).chain((rows) => {
  const column = (type, cell) => {
    const rest = fc.array(type === "text" ? cell : fc.option(cell, { freq: 8 }), {
      minLength: rows - 1,
      maxLength: rows - 1,
    });
    return fc.record({
      type: fc.constant(type),
      cells: fc.tuple(cell, rest).map(([first, others]) => [first, ...others]),
    });
  };
  const anyColumn = fc.oneof(column("number", amount), column("text", label), column("date", day));
  return fc.array(anyColumn, { minLength: 2, maxLength: 6 });
});

const dialects = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  decimal: fc.constantFrom(".", ","),
  grouping: fc.constantFrom("none", "mark", "\u00a0", "'"),
  currency: fc.constantFrom("", "€"),
  missing: fc.constantFrom("NA", "n/a", "null", "#N/A", "NaN"),
  quoteAll: fc.boolean(),
  gap: fc.constantFrom("", " "),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  finalLineEnd: fc.boolean(),
  preamble: fc.constantFrom([], ["Results"], ["# Exported by a machine", ""], ["```csv"]),
  sepLine: fc.boolean(),
  trailingSeparator: fc.boolean(),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
  addBOM: fc.boolean(),
  gzip: fc.boolean(),
});

function spell(type, cell, { decimal, grouping, currency, missing }) {
  if (cell === null) return missing;
  if (type === "text") return cell;
  if (type === "date") return new Date(cell * 1000).toISOString().slice(0, 10);
  const separator = { none: "", mark: decimal === "." ? "," : "." }[grouping] ?? grouping;
  const [whole, fraction] = cell.toFixed(2).split(".");
  return `${whole.replace(/\B(?=(\d{3})+$)/g, separator)}${decimal}${fraction}${currency}`;
}

function write(columns, dialect) {
  const { delimiter, quoteAll, gap, lineEnd, encoding, addBOM } = dialect;
  const quote = (cell) =>
    quoteAll || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = (cells) => cells.map(quote).join(delimiter + gap) + (dialect.trailingSeparator ? delimiter : "");
  const lines = [
    ...(dialect.sepLine ? [`sep=${delimiter}`] : []),
    ...dialect.preamble,
    line(columns.map((_, index) => `name ${index}`)),
    ...columns[0].cells.map((_, row) => line(columns.map(({ type, cells }) => spell(type, cells[row], dialect)))),
  ];
  const bytes = iconv.encode(lines.join(lineEnd) + (dialect.finalLineEnd ? lineEnd : ""), encoding, { addBOM });
  return dialect.gzip ? gzipSync(bytes) : bytes;
}

describe("any table", () => {
  it("reads back from any dialect", () =>
    fc.assert(
      fc.asyncProperty(tables, dialects, async (columns, dialect) => {
        const table = await read(write(columns, dialect));
        assert.deepEqual(
          namesOf(table),
          columns.map((_, index) => `name ${index}`),
        );
        columns.forEach(({ type, cells }, index) => {
          const column = table.columns[index];
          assert.deepEqual([column.type, column.fault], [type, undefined]);
          if (type === "text")
            assert.deepEqual(
              cellsOf(column).map((cell) => cell.trim()),
              cells,
            );
          else
            assert.deepEqual(
              Array.from(column.values),
              cells.map((cell) => cell ?? NaN),
            );
        });
      }),
      { seed: SEED, numRuns: 600 },
    ));

  it("reads the same without quotes as with them, when it is long enough for the short cut", () => {
    const oddities = ["", ",,", " , , ", "g,x,y", "Total,1,2", "# note", "a,1", "a,1,2,3", "a,oops,", "é,,界", "```"];
    const insertions = fc.array(fc.tuple(fc.integer({ min: 100, max: 20_000 }), fc.constantFrom(...oddities)), {
      maxLength: 2,
    });
    const endings = fc.constantFrom([], ["Mean,1.5,9999.5"], ["Mean,1.5,9999.5", ...Array(12).fill(",,")]);
    const body = Array.from({ length: 20_000 }, (_, row) => `${"ab"[row % 2]},${(row % 2) + 1}.0,${row}`);
    const outcome = (text) =>
      read(text).then(
        (table) => ({ ...table, sha256: "" }),
        (error) => error.message,
      );
    return fc.assert(
      fc.asyncProperty(insertions, endings, fc.constantFrom("\n", "\r\n"), async (odd, ending, lineEnd) => {
        const lines = ["g,x,y", ...body, ...ending];
        for (const [place, line] of odd) lines.splice(place, 0, line);
        const plain = lines.join(lineEnd) + lineEnd;
        assert.deepEqual(await outcome(plain), await outcome(plain.replace(/^b,/gm, '"b",')));
      }),
      { seed: SEED, numRuns: 30 },
    );
  });

  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\t\n\r\0.-#e9')));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.array(byte, { maxLength: 4 })), {
    minLength: 1,
    maxLength: 6,
  });
  const mangled = fc.tuple(tables, dialects, edits).map(([columns, dialect, changes]) => {
    const bytes = [...write(columns, dialect)];
    for (const [place, removed, added] of changes) bytes.splice(place % (bytes.length + 1), removed, ...added);
    return Buffer.from(bytes);
  });
  const noise = fc.array(byte, { maxLength: 60, size: "max" }).map((bytes) => Buffer.from(bytes));
  const scraps = letters(
    ["a", "x", "1", "2.5", ",", ",", "\n", "\n", " ", '"', "#", ":", "kg", "Total", "NA", "---"],
    30,
  );

  it("gives a table or a plain refusal, however it is mangled", () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(mangled, noise, scraps), async (content) => {
        try {
          const table = await read(content);
          assert.ok(table.rows > 0 && table.columns.length > 0);
          for (const column of table.columns) assert.equal(cellsOf(column).length, table.rows);
          assert.equal(summarize(table).rows, table.rows);
          const input = inputs.samples({ minGroups: 1, minRows: 1 });
          const built = input.build({ tables: [table], sideTables: {}, roles: input.guess([table]), warn: () => {} });
          assert.ok(built.data.pooled.values.every(Number.isFinite));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          assert.doesNotMatch(error.message, /\n|undefined|\[object/);
        }
      }),
      { seed: SEED, numRuns: 2000 },
    ));
});
