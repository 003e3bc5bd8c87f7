// Citations as a paper has them: in the text, and as BibTeX.
import type { Citation } from "../../contract/description.js";

const SPELT: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** Text that LaTeX prints as it stands. */
export const latexText = (text: string): string =>
  text.replace(/\s+/g, " ").replace(/[\\{}%&$#_~^<>|]/g, (mark) => SPELT[mark] ?? `\\${mark}`);

const surnamesOf = ({ authors }: Citation) => authors.replace(/,? et al\.?$/, " and others").split(/,? and |, /);

/** `Székely and Rizzo, 2004`, `Gretton et al., 2012`. */
export function citedInText(citation: Citation): string {
  const names = surnamesOf(citation);
  return `${names.length > 2 || names[1] === "others" ? `${names[0]} et al.` : citation.authors}, ${citation.year}`;
}

export function bibtexOf(citation: Citation): string {
  const { year, title, publication } = citation;
  const surnames = surnamesOf(citation);
  const word = title.split(/\s+/).find(({ length }) => length > 3) ?? "";
  const key = `${surnames[0]}${year}${word}`
    .normalize("NFD")
    .replace(/[^a-z0-9]/gi, "")
    .toLowerCase();
  const authors =
    publication?.authors.map(latexText) ??
    surnames.map((name) => (name.includes(" ") ? `{${latexText(name)}}` : latexText(name)));
  const fields = [
    ["author", authors.join(" and ")],
    ["title", `{${latexText(title)}}`],
    // A DOI is read verbatim.
    ...Object.entries(publication?.fields ?? {}).flatMap(([name, value]) =>
      value ? [[name, name === "doi" ? value : latexText(value)]] : [],
    ),
    ["year", String(year)],
  ];
  return `@${publication?.type ?? "misc"}{${key},\n${fields.map(([name, value]) => `  ${name} = {${value}}`).join(",\n")}\n}\n`;
}
