// What a workbook's sheets share: their list, the strings, the number formats and the date system.
import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { Refusal } from "../../../refusal.js";
import { notTable, SAVE_SHEET, UNPACK } from "../../other-formats.js";
import { CellPacker, CELLS_PER_BLOCK } from "../../packed-cells.js";
import { NumberList } from "../../stored/number-list.js";
import { expectSound } from "../format.js";
import { kindOfFormat, type NumberKind } from "./number-formats.js";
import { isOn, RichText, scanXml, tagsOf } from "./xml.js";
import type { Archive } from "./zip.js";

export interface Sheet {
  readonly name: string;
  /** Absent for a sheet that is only a chart. */
  readonly path?: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly sharedString: (index: number) => string;
  /** By a cell's style. */
  readonly numberKinds: readonly NumberKind[];
  readonly dateSystem: 1900 | 1904;
}

/** The parts that a part refers to. */
async function linksOf(archive: Archive, part: string) {
  const { dir, base } = posix.parse(part);
  const tags = await tagsOf(archive.unpack(posix.join(dir, "_rels", `${base}.rels`)), ["Relationship"]);
  return tags.map(({ get }) => ({
    id: get("Id"),
    kind: posix.basename(get("Type") ?? ""),
    path: posix.resolve("/", dir, get("Target") ?? ""),
  }));
}

async function readStrings(archive: Archive, path?: string): Promise<Workbook["sharedString"]> {
  const [packer, ends, rich] = [new CellPacker(), new NumberList(), new RichText()];
  let end = 0;
  const close = (tag: string) => {
    rich.close(tag);
    if (tag !== "si") return;
    const text = rich.take();
    packer.add(text);
    ends.set(ends.length, (end += Buffer.byteLength(text) + 1));
    if (ends.length % CELLS_PER_BLOCK === 0) packer.flush();
  };
  if (path)
    await scanXml(archive.unpack(path), { open: (tag) => rich.open(tag), text: (text) => rich.text(text), close });
  const strings = Buffer.from(packer.finish().buffer);
  return (index) => {
    expectSound(index >= 0 && index < ends.length);
    return strings.toString("utf8", index === 0 ? 0 : ends.at(index - 1), ends.at(index) - 1);
  };
}

async function readNumberKinds(archive: Archive, path?: string): Promise<NumberKind[]> {
  const tags = path ? await tagsOf(archive.unpack(path), ["numFmt", "xf"]) : [];
  const under = (parent: string) => tags.filter((tag) => tag.parent === parent);
  const codes = new Map(under("numFmts").map(({ get }) => [get("numFmtId"), get("formatCode")]));
  return under("cellXfs").map(({ get }) => kindOfFormat(Number(get("numFmtId")), codes.get(get("numFmtId"))));
}

function otherArchive(archive: Archive, name: string): Refusal {
  if (archive.has("content.xml")) return notTable(name, "an OpenDocument file, such as an .ods workbook", SAVE_SHEET);
  if (archive.has("Index/Document.iwa")) return notTable(name, "a Numbers workbook", SAVE_SHEET);
  if (archive.has("xl/workbook.bin")) return notTable(name, "a binary Excel workbook (.xlsb)", SAVE_SHEET);
  if (archive.paths().some((path) => path.endsWith(".npy")))
    return notTable(name, "an archive of NumPy arrays (.npz)", "Unpack it, or save one array with numpy.save.");
  return notTable(name, "a zip archive", UNPACK);
}

export async function openWorkbook(archive: Archive, name: string): Promise<Workbook> {
  const roots = archive.has("_rels/.rels") ? await linksOf(archive, "") : [];
  const main = roots.find(({ kind }) => kind === "officeDocument")?.path ?? "/xl/workbook.xml";
  if (!main.endsWith(".xml") || !archive.has(main)) throw otherArchive(archive, name);
  const tags = await tagsOf(archive.unpack(main), ["sheet", "workbookPr"]);
  if (!tags.some(({ tag }) => tag === "sheet"))
    throw new Refusal(`${name} is an Office document with no sheets. Copy its table into a workbook or a CSV file.`);
  const links = await linksOf(archive, main);
  const pathOf = (kind: string, id?: string) =>
    links.find((link) => link.kind === kind && (id === undefined || link.id === id))?.path;
  return {
    archive,
    sheets: tags
      .filter(({ tag }) => tag === "sheet")
      .map(({ get }) => ({
        name: get("name") ?? "",
        path: pathOf("worksheet", get("id")),
        isHidden: (get("state") ?? "visible") !== "visible",
      })),
    sharedString: await readStrings(archive, pathOf("sharedStrings")),
    numberKinds: await readNumberKinds(archive, pathOf("styles")),
    dateSystem: tags.some(({ get }) => isOn(get("date1904"))) ? 1904 : 1900,
  };
}
