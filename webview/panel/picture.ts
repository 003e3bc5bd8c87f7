// A chart as a picture that stands alone: with its title and legend, and on white whatever the theme.
import type { PictureFormat } from "../../src/panel/messages.js";
import { type Charted, drawCharts } from "../charts/draw.js";
import { h } from "../form/field.js";
import { figureView } from "../result/result-view.js";

const SVG = "http://www.w3.org/2000/svg";
const WIDTH = 640;
const MARGIN = 12;
const PNG_SCALE = 3;
const INHERITED = ["fill", "stroke", "font-family", "font-size", "font-weight"];

const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true })!;

/** As plain RGB: the page's colours are mixed in ways that few programs but a browser can read. */
function plain(color: string): string {
  if (!/^(color|oklab|oklch|lab)\(/.test(color)) return color;
  probe.clearRect(0, 0, 1, 1);
  probe.fillStyle = color;
  probe.fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha] = probe.getImageData(0, 0, 1, 1).data;
  return `rgba(${red}, ${green}, ${blue}, ${(alpha / 255).toFixed(2)})`;
}

function create(tag: string, attributes: Readonly<Record<string, string | number>>, ...children: (Node | string)[]) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A copy that needs no style sheet. */
function frozen(original: Element, around: Readonly<Record<string, string>> = {}): Element {
  const copy = original.cloneNode() as Element;
  const style = getComputedStyle(original);
  const own = Object.fromEntries(INHERITED.map((name) => [name, style.getPropertyValue(name)]));
  for (const name of ["class", "style", "color", ...INHERITED]) copy.removeAttribute(name);
  for (const name of INHERITED) if (own[name] !== around[name]) copy.setAttribute(name, plain(own[name]));
  for (const child of original.childNodes) {
    if (!(child instanceof Element)) copy.append(child.cloneNode());
    else if (child.tagName !== "style" && child.ariaLabel !== "tip") copy.append(frozen(child, own));
  }
  return copy;
}

function partsOf(element: Element, origin: DOMRect): Element[] {
  const { left, top, width, height } = element.getBoundingClientRect();
  const [x, y] = [left - origin.left + MARGIN, top - origin.top + MARGIN];
  const style = getComputedStyle(element);
  if (element instanceof SVGSVGElement) {
    const copy = frozen(element);
    for (const [name, value] of Object.entries({ x, y, width, height, overflow: "visible" }))
      copy.setAttribute(name, String(value));
    return [copy];
  }
  if (element.matches(".ramp-bar")) {
    const colors = style.backgroundImage.match(/\b(?:rgba?|color|oklab)\([^()]*\)/g) ?? [];
    const stops = colors.map((color, at) =>
      create("stop", { offset: at / (colors.length - 1), "stop-color": plain(color) }),
    );
    const bar = create("rect", { x, y, width, height, fill: "url(#ramp)", opacity: style.opacity });
    return [create("linearGradient", { id: "ramp" }, ...stops), bar];
  }
  if (element.childElementCount > 0) return [...element.children].flatMap((child) => partsOf(child, origin));
  const font = { "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight };
  const line = Math.min(height, 1.4 * parseFloat(style.fontSize));
  return [create("text", { x, y: y + line / 2, dy: "0.35em", fill: plain(style.color), ...font }, element.textContent)];
}

/** The chart is drawn afresh, out of sight, so that neither the theme nor the panel's width shows in it. */
function svgOf(charted: Charted, chart: number) {
  const sheet = h("div", { class: "on-white", style: `width: ${WIDTH}px` }, figureView(h, charted, chart));
  document.body.append(sheet);
  try {
    drawCharts(sheet, charted, WIDTH);
    const [title, slot] = sheet.querySelectorAll("h2, [data-chart]");
    const origin = title.getBoundingClientRect();
    const width = WIDTH + 2 * MARGIN;
    const height = Math.ceil(slot.getBoundingClientRect().bottom - origin.top + 2 * MARGIN);
    const parts = [title, slot].flatMap((part) => partsOf(part, origin));
    const svg = create(
      "svg",
      { width, height, viewBox: `0 0 ${width} ${height}` },
      create("rect", { width, height, fill: "#ffffff" }),
      ...parts,
    );
    return { width, height, text: new XMLSerializer().serializeToString(svg) };
  } finally {
    sheet.remove();
  }
}

/** SVG's text, or PNG's bytes in base 64. */
export async function pictureOf(charted: Charted, chart: number, format: PictureFormat): Promise<string> {
  const { width, height, text } = svgOf(charted, chart);
  if (format === "svg") return text;

  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: PNG_SCALE * width,
    height: PNG_SCALE * height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png").split(",")[1];
}
