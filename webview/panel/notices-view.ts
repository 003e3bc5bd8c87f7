// What needs the user's attention, each with the button that deals with it.
import { messageOf } from "../../src/message.js";
import type { Post } from "../../src/panel/messages.js";
import { shownMessage } from "../../src/panel/remedies.js";
import { addedGroups } from "../../src/panel/state.js";
import { listedInQuotes } from "../../src/wording.js";
import type { Child } from "../elements.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";
import { prose } from "../result/prose.js";
import { remedyButtons } from "./message-view.js";
import type { Actions, Page } from "./page-state.js";
import { composed, region, type View } from "./region.js";

const notice = (tone: string, text: string, ...more: Child[]) =>
  h("div", { class: `notice ${tone}` }, h("p", {}, ...prose(h, text)), ...more);

function failureView({ status, test, titles }: Page, post: Post): Child {
  if (status.kind === "faulted") {
    const advice = "This is a fault in Nullbench or in the test, not in your data. You can run again.";
    return notice("error", status.message, h("p", { class: "help" }, advice));
  }
  if (status.kind !== "refused") return undefined;
  const { place } = status;
  const shown = shownMessage(messageOf(status), test, titles);
  const reveal = place && button(`Go to line ${place.line}`, () => post({ type: "revealPlace", place }));
  return notice("error", shown.text, remedyButtons(shown, post), reveal);
}

function addedGroupsView(page: Page, post: Post): Child {
  const [added, { group, levels = [] }] = [addedGroups(page), page.form.roles];
  if (added.length === 0) return undefined;
  const all = [...levels, ...added];
  const most = page.test.input.roles.find(({ takes }) => takes === "levels")?.count?.max ?? Infinity;
  const include = () => post({ type: "amend", change: { roles: { levels: all } } });
  const text = `Since the groups were chosen, ${listedInQuotes(added)} came into the column "${group}". This analysis leaves ${added.length > 1 ? "them" : "it"} out.`;
  return notice("warning", text, all.length <= most && button("Include and run again", include));
}

function misreadViews({ inspected }: Page, post: Post): Child[] {
  return (inspected?.misread ?? []).map(({ file, encoding }) =>
    notice(
      "warning",
      `${file} is stored as ${encoding}. Before you edit it, reopen it in that encoding, or saving will spoil its special letters.`,
      button(`Reopen in ${encoding}`, () => post({ type: "reopen", file, encoding })),
    ),
  );
}

function offersView({ inspected }: Page, post: Post): Child {
  const offers = (inspected?.offers ?? []).map(({ label }, offer) =>
    button(label, () => post({ type: "takeOffer", offer })),
  );
  return (
    offers.length > 0 &&
    h("div", { class: "offers" }, h("p", { class: "help" }, "This file may need a step first:"), ...offers)
  );
}

export function noticesView({ post }: Actions): View<Page> {
  const failure = region<Page>(
    h("div", { role: "alert" }),
    ({ status }) => [status],
    (page) => [failureView(page, post)],
  );
  const advice = region<Page>(
    h("div"),
    (page) => [page.inspected, page.known, page.form.roles],
    (page) => [addedGroupsView(page, post), ...misreadViews(page, post), offersView(page, post)],
  );
  return composed(h("div", { class: "notices" }, failure.element, advice.element), failure, advice);
}
