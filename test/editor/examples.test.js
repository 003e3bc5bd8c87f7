// Every test's example as the panel first shows it, at half of a laptop's screen. A new test is taken in by itself.
import assert from "node:assert/strict";
import axe from "axe-core";
import {
  exampleState,
  HALF_A_LAPTOP,
  loadPanel,
  sendState,
  setTheme,
  testsWithExamples,
} from "../../scripts/editor/bare-panel.mjs";
import { launchBrowser } from "../../scripts/editor/launch.mjs";

const tests = await testsWithExamples();

/** Runs in the page. */
function outOfView() {
  const { document, innerHeight } = globalThis;
  return [".verdict", ".key-figures", ".leading svg.plot"].filter((selector) => {
    const box = document.querySelector(selector)?.getBoundingClientRect();
    return !box || box.height === 0 || box.top < 0 || box.bottom > innerHeight;
  });
}

/** Runs in the page, with every fold open. Only a file's preview and the tables among the method's figures may scroll sideways. */
function clipped() {
  const { document } = globalThis;
  const { left, right } = document.documentElement.getBoundingClientRect();
  const isCut = (element) => element.scrollWidth > element.clientWidth + 1;
  const isOutside = (box) => box.width > 0 && (box.left < left - 1 || box.right > right + 1);
  const all = (selector) => [...document.querySelectorAll(selector)];
  return [
    ...all("html, .diagnostic :is(.table-scroller, td, th), .result dd, summary, .question").filter(isCut),
    ...all(".plot text, .legend span").filter((element) => isOutside(element.getBoundingClientRect())),
    ...all(".unbroken, .value").filter(
      (element) => new Set([...element.getClientRects()].map(({ top }) => top)).size > 1,
    ),
    ...all(".notice.error"),
  ].map((element) => `${element.tagName}: ${element.textContent.slice(0, 60)}`);
}

/** Runs in the page, and last: it takes out the marks of charts and the later items of lists, which are all alike and slow to check. */
async function seriousFaults([context, options]) {
  const repeated = ".plot > *, .swatch, :is(tbody, .checklist, .entries) > :nth-child(n + 3)";
  for (const element of globalThis.document.querySelectorAll(repeated)) element.remove();
  const { violations } = await globalThis.axe.run(context, {
    resultTypes: ["violations"],
    selectors: false,
    ...options,
  });
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
}

const unfold = () => globalThis.document.querySelectorAll("details").forEach((fold) => (fold.open = true));

const CONTRAST = { runOnly: ["color-contrast"] };
const FIRST_VIEW = [".bar", "header", ".answer", ".leading"];

describe("every test's example", () => {
  let browser, page;
  before(async () => {
    browser = await launchBrowser();
    page = await browser.newPage({ viewport: HALF_A_LAPTOP });
    await loadPanel(page);
    await page.addScriptTag({ content: axe.source });
  });
  after(() => browser.close());

  async function inBothThemes(check) {
    for (const theme of ["dark", "light"]) {
      await setTheme(page, theme);
      assert.deepEqual(await check(), [], `in the ${theme} theme`);
    }
  }

  async function openEverything() {
    await page.locator(".question").dispatchEvent("click");
    await page.evaluate(unfold);
  }

  // An id of one word, or one that stands in its title as t-test does, is plain English too.
  const ids = tests.flatMap(({ id, title }) => (id.includes("-") && !title.includes(id) ? id : []));
  const jargon = new RegExp(`(?<![\\w-])--[a-z]+|\`|(?<![\\w-])(${ids.join("|")})(?![\\w-])`, "g");

  for (const test of tests) {
    it(`shows the answer of ${test.id} first, whole, and to every reader`, async () => {
      await sendState(page, await exampleState(test, tests));
      await inBothThemes(() => page.evaluate(outOfView));
      await openEverything();
      assert.deepEqual(await page.evaluate(clipped), []);
      assert.deepEqual((await page.locator("main").innerText()).match(jargon), null);
      assert.deepEqual(
        await page.evaluate(seriousFaults, ["html", { rules: { "color-contrast": { enabled: false } } }]),
        [],
      );
      await page.locator(".question").dispatchEvent("click");
      await inBothThemes(() => page.evaluate(seriousFaults, [FIRST_VIEW, CONTRAST]));
    });
  }

  // The form and the folds have the same colours for every test, and contrast is slow to measure.
  it("has enough contrast in its form and its folds too", async () => {
    await sendState(page, await exampleState(tests[0], tests));
    await openEverything();
    await inBothThemes(() => page.evaluate(seriousFaults, ["html", CONTRAST]));
  });

  it("exports a chart on white from a dark theme", async () => {
    await setTheme(page, "dark");
    await page.evaluate(() => globalThis.postMessage({ type: "drawPicture", chart: 0, format: "svg" }, "*"));
    const picture = await page.waitForFunction(() => globalThis.posted.find(({ type }) => type === "reply"));
    const { content } = await picture.jsonValue();
    assert.match(content, /^<svg[^>]*><rect[^>]*fill="#ffffff"\/><text[^>]*fill="rgb\(31, 35, 40\)"/);
    assert.doesNotMatch(content, /rgb\(204, 204, 204\)|rgb\(31, 31, 31\)/);
  });
});
