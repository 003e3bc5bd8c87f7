import type { HostMessage, PanelMessage } from "../../src/panel/messages.js";
import { AnalysisView } from "./analysis-view.js";

const host = acquireVsCodeApi();
const post = (message: PanelMessage) => host.postMessage(message);
let view: AnalysisView | undefined;

window.addEventListener("message", ({ data: message }: MessageEvent<HostMessage>) => {
  if (message.type !== "opened") return view?.receive(message);
  view?.dispose();
  view?.element.remove();
  view = new AnalysisView(message.test, message.files, message.form, post);
  document.body.append(view.element);
  window.scrollTo(0, 0);
});

// On the document, so that a field has reported its value first, and VS Code, which listens on the window, never hears it.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  view?.run();
});

post({ type: "ready" });
