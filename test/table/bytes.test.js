import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { chmod, mkdtemp, rm, truncate, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { readSource } from "../../src/table/read.js";
import { cellsOf, isTable } from "../../src/table/table.js";
import { namesOf, read, refusal, valuesOf, warningsOf } from "./reading.js";

const TEXT = "city,x\nZürich,1.5\nGenève,2.5\n";
const LONG_ASCII = `city,x\n${"Bern,1.5\n".repeat(20_000)}`;

function assertCities(table) {
  assert.deepEqual(namesOf(table), ["city", "x"]);
  assert.deepEqual(cellsOf(table.columns[0]), ["Zürich", "Genève"]);
  assert.deepEqual(valuesOf(table, "x"), [1.5, 2.5]);
}

describe("reading bytes", () => {
  for (const encoding of ["utf-8", "utf-16le", "utf-16be"]) {
    for (const addBOM of [true, false]) {
      it(`reads ${encoding} ${addBOM ? "with" : "without"} a mark`, async () => {
        const table = await read(iconv.encode(TEXT, encoding, { addBOM }));
        assertCities(table);
        assert.equal(table.reading.encoding, encoding);
      });
    }
  }

  for (const [encoding, ...labels] of [
    ["windows-1252", "contrôle €", "traité"],
    ["windows-1251", "контроль", "лечение"],
    ["windows-1251", "Москва", "Казань"],
    ["windows-1253", "Άρτα", "Άργος"],
    ["windows-1253", "Άνδρας", "Γυναίκα"],
    ["windows-1253", "ΆΡΤΑ €", "ΑΘΗΝΑ"],
    ["iso-8859-7", "Άνδρας", "Γυναίκα"],
    ["windows-1255", "ביקורת", "טיפול ₪"],
    ["gbk", "对照组", "治疗组"],
    ["shift_jis", "対照群", "治療群"],
    ["euc-kr", "대조군", "치료군"],
  ]) {
    it(`detects ${encoding} from ${labels[0]}, and says so`, async () => {
      const table = await read(iconv.encode(`g,x\n${`${labels[0]},1\n${labels[1]},2\n`.repeat(5)}`, encoding));
      assert.deepEqual(cellsOf(table.columns[0], 2), labels);
      assert.match(warningsOf(table), /not UTF-8.*--encoding/);
    });
  }

  it("notices a code page that shows only on the last line", async () => {
    const table = await read(iconv.encode(`${LONG_ASCII}Zürich,2\n`, "windows-1252"));
    assert.equal(cellsOf(table.columns[0]).at(-1), "Zürich");
    assert.equal(table.reading.encoding, "windows-1252");
  });

  it("refuses a mix of encodings, in which one label would become two", async () => {
    const legacy = iconv.encode("Zürich,2\n", "windows-1252");
    await assert.rejects(read(Buffer.concat([Buffer.from(TEXT), legacy])), refusal(/--encoding/, 4));
    const far = Buffer.from(TEXT + "Bern,1.5\n".repeat(20_000));
    await assert.rejects(read(Buffer.concat([far, legacy])), refusal(/--encoding/, 20_004));
  });

  it("obeys --encoding, and refuses one that is unknown or does not fit", async () => {
    const bytes = iconv.encode(TEXT, "macintosh");
    assertCities(await read(bytes, { encoding: "macintosh" }));
    await assert.rejects(read(bytes, { encoding: "UTF8" }), refusal(/not valid UTF-8/, 2));
    await assert.rejects(read(bytes, { encoding: "klingon" }), refusal(/--encoding "klingon"/));
  });

  it("keeps characters and line ends whole across chunks", async () => {
    const table = await read(`g,x\r\n${'"é😀\r\n界",1\r\n'.repeat(30_000)}`);
    assert.deepEqual([...new Set(cellsOf(table.columns[0]))], ["é😀\r\n界"]);
    assert.equal(table.lines.at(-1), 60_000);
  });

  for (const end of ["\r\n", "\r", "\r\r\n", "\u2028", "\u0085"]) {
    it(`reads lines that end in ${escape(end)}`, async () => assertCities(await read(TEXT.replaceAll("\n", end))));
  }

  it("unpacks gzip, and hashes the bytes as given", async () => {
    const packed = gzipSync(TEXT);
    const table = await read(packed);
    assertCities(table);
    assert.equal(table.sha256, createHash("sha256").update(packed).digest("hex"));
    await assert.rejects(read(packed.subarray(0, -6)), refusal(/gzip.*cut short/));
  });

  it("reads a stream however it is cut", async () => {
    async function* byteByByte() {
      for (const byte of iconv.encode(TEXT, "utf-16le", { addBOM: true })) yield Uint8Array.of(byte);
    }
    assertCities(await readSource({ stream: byteByByte(), name: "standard input" }));
  });

  it("gives plain data that another thread shares", async () => {
    const table = await read(LONG_ASCII + LONG_ASCII.slice(7));
    assert.ok(isTable(structuredClone(table)));
    assert.ok(table.columns[1].values.buffer instanceof SharedArrayBuffer);
  });

  for (const [content, pattern] of [
    ["PK\x03\x04\x14\0\0\0[Content_Types].xml", /workbook.*cut short/],
    ["\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", /Excel workbook/],
    ["%PDF-1.7\n", /PDF/],
    ["\x01\x02\x03\x04\x05\x06 a,b\n", /binary/],
    ["[[1, 2], [3, 4]]", /JSON/],
    ["FEA1\0\0\0\0", /Feather file of version 1/],
    ["<!DOCTYPE html>\n<html>", /web page/],
    ["", /empty/],
  ]) {
    it(`names what is no table: ${pattern}`, () =>
      assert.rejects(read(Buffer.from(content, "latin1")), refusal(pattern)));
  }
});

describe("reading a path", () => {
  let folder;
  before(async () => (folder = await mkdtemp(join(tmpdir(), "données (2) "))));
  after(() => rm(folder, { recursive: true }));

  it("names the table after the file, and reports progress up to 1", async () => {
    await writeFile(join(folder, "A.CSV"), LONG_ASCII);
    const fractions = [];
    const table = await readSource({ path: join(folder, "A.CSV") }, {}, (fraction) => fractions.push(fraction));
    assert.deepEqual([table.name, table.rows, fractions.at(-1)], ["A.CSV", 20_000, 1]);
    assert.deepEqual(
      fractions,
      fractions.toSorted((a, b) => a - b),
    );
  });

  it("refuses a missing file and a folder", async () => {
    await assert.rejects(readSource({ path: join(folder, "none.csv") }), refusal(/no file .*none\.csv/));
    await assert.rejects(readSource({ path: folder }), refusal(/is a folder/));
  });

  it("refuses a file that it may not read", async function () {
    if (!process.getuid?.()) this.skip();
    const path = join(folder, "locked.csv");
    await writeFile(path, TEXT);
    await chmod(path, 0);
    await assert.rejects(readSource({ path }), refusal(/no permission/));
  });

  it("refuses a file past the size limit without reading it", async () => {
    const path = join(folder, "sparse.csv");
    await writeFile(path, TEXT);
    await truncate(path, 2e9 + 1);
    await assert.rejects(readSource({ path }), refusal(/limit of 2 GB/));
  });
});

describe("limits", () => {
  function endless(start, piece) {
    async function* stream() {
      yield Buffer.from(start);
      for (const chunk = Buffer.from(piece.repeat(10_000)); ;) yield chunk;
    }
    return readSource({ stream: stream(), name: "t.csv" });
  }

  it("gives up on a quote that never closes", () =>
    assert.rejects(endless('g,x\na,1\n"b,2\n', "c,3\n"), refusal(/quote opens here/, 3)));
  it("gives up on blank lines that never end", () =>
    assert.rejects(endless("g,x\na,1\n", "\n"), refusal(/blank rows/)));
  it("gives up on a line that never ends", () => assert.rejects(endless("g,x\na,", "123"), refusal(/limit/, 2)));
  it("refuses a huge cell", () => assert.rejects(read(`g,x\na,1\n${"b".repeat(1_000_001)},2\n`), refusal(/limit/, 3)));

  const wide = (columns) => {
    const row = (cell) => Array.from({ length: columns }, (_, column) => cell(column)).join(",");
    return read([row((column) => `x${column}`), row((column) => column + 0.5), row(() => 2)].join("\n"));
  };
  it("reads 50,000 columns", async () => assert.deepEqual(valuesOf(await wide(50_000), "x49999"), [49999.5, 2]));
  it("refuses more than 100,000", () => assert.rejects(wide(100_001), refusal(/100,001 columns/, 1)));
});
