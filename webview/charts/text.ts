// Text is measured by estimate, because a report is first drawn in Node, where nothing lays text out.

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 14;

function glyphWidth(glyph: string): number {
  if (/[ .,:;'|!ijlt()]/.test(glyph)) return 0.36 * FONT_SIZE;
  if (/[mwMW%@…]/.test(glyph)) return 0.95 * FONT_SIZE;
  if (/[A-Z]/.test(glyph)) return 0.7 * FONT_SIZE;
  // From here on, Unicode holds the East Asian scripts and the emoji, which are a full square wide.
  return glyph >= "\u2e80" ? 1.05 * FONT_SIZE : 0.62 * FONT_SIZE;
}

/** In pixels, on the generous side. */
export function textWidth(text: string): number {
  return [...text].reduce((width, glyph) => width + glyphWidth(glyph), 0);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, textWidth(text)), 0);
}

/** The text on one line of this width. The middle gives way, since long names often differ only at their ends. */
export function shorten(text: string, width: number): string {
  const line = text.replace(/\s+/g, " ");
  if (textWidth(line) <= width) return line;
  const glyphs = [...line];
  let [head, tail] = ["", ""];
  for (let kept = 0; ; kept++) {
    const [longerHead, longerTail] = kept % 3 === 2 ? [head, glyphs.pop() + tail] : [head + glyphs.shift(), tail];
    if (textWidth(`${longerHead}…${longerTail}`) > width) return `${head}…${tail}`;
    [head, tail] = [longerHead, longerTail];
  }
}

/** The text on one line, or on two if it needs them. */
export function wrap(text: string, width: number): string[] {
  const words = text.trim().split(/\s+/);
  let fitting = 1;
  while (fitting < words.length && textWidth(words.slice(0, fitting + 1).join(" ")) <= width) fitting++;
  return [words.slice(0, fitting), words.slice(fitting)]
    .filter((line) => line.length > 0)
    .map((line) => shorten(line.join(" "), width));
}
