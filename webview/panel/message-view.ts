// A warning or a refusal, with a button for each of its remedies.
import type { Post } from "../../src/panel/messages.js";
import type { ShownMessage } from "../../src/panel/remedies.js";
import type { Child } from "../elements.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";

export function remedyButtons({ buttons }: ShownMessage, post: Post): Child {
  const all = buttons.map(({ label, change }) => button(label, () => post({ type: "remedy", change })));
  return all.length > 0 && h("div", { class: "remedies" }, ...all);
}
