/** Rows of cells as lines, each column padded to its widest cell. */
export function alignColumns(rows: readonly (readonly string[])[], indent = ""): string[] {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\s*[\r\n\t]\s*/g, " ")));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd());
}

/** A paragraph broken at spaces into indented lines. */
export function wrap(text: string, indent = "", width = 100): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${width - indent.length - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line) => indent + line);
}
