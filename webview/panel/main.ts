import type { HostMessage, Post } from "../../src/panel/messages.js";
import { h } from "../form/field.js";
import { chartsOf } from "./answer-view.js";
import { copyRichText } from "./clipboard.js";
import { type Actions, type Page, received } from "./page-state.js";
import { pageView } from "./page-view.js";
import { pictureOf } from "./picture.js";

const host = acquireVsCodeApi();
const post: Post = (message) => host.postMessage(message);
let page: Page | undefined;

const actions: Actions = {
  post,
  look: (changes) => page && show({ ...page, ...changes }),
  edit(values) {
    if (!page) return;
    const form = { ...page.form, ...values };
    post({ type: "edited", edition: page.edition, form });
    show({ ...page, form });
  },
  run() {
    // First, since folding the form makes the field in use report its value.
    actions.look({ editing: undefined });
    post({ type: "run" });
  },
};
const view = pageView(actions);

function place(main: HTMLElement): void {
  if (main.isConnected) return;
  document.querySelector("main")?.remove();
  document.body.append(main);
}

let isDrawing = false;

/** Taking a field off the page makes it report its value, so drawing can itself change the state. */
function show(next: Page): void {
  page = next;
  if (isDrawing) return;
  isDrawing = true;
  try {
    place(view.element);
    for (let drawn: Page | undefined; drawn !== page;) view.update((drawn = page));
  } finally {
    isDrawing = false;
  }
}

function reply(errand: Promise<string> | undefined): void {
  void Promise.resolve(errand)
    .catch(() => undefined)
    .then((content) => post({ type: "reply", content }));
}

window.addEventListener("message", ({ data: message }: MessageEvent<HostMessage>) => {
  switch (message.type) {
    case "state": {
      const isSameEdition = message.changed.edition === undefined;
      show(received(page, message));
      // An edit may have crossed this message, and left the host with another form than the one on show.
      return isSameEdition && message.changed.form ? actions.edit({}) : undefined;
    }
    case "failed":
      return place(h("main", { role: "alert" }, h("p", { class: "notice error" }, message.message)));
    case "remember":
      return void host.setState(message.memory);
    case "drawPicture":
      return reply(page?.shown && pictureOf(chartsOf(page.shown, page.titles), message.chart, message.format));
    case "copyRichText":
      return reply(copyRichText(message.html, message.text).then(() => "copied"));
  }
});

// On the document, so that a field has reported its value first, and VS Code, which listens on the window, never hears it.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  actions.run();
});

post({ type: "ready" });
