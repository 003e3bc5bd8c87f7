import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { reportPage } from "../../webview/report/page.js";
import { MARKUP, result, test } from "./gallery.js";

const built = (name) => readFileSync(new URL(`../../dist/report/${name}`, import.meta.url), "utf8");

describe("the HTML report", () => {
  let html, document;
  before(async () => {
    html = await reportPage([{ result, tests: [test] }], built("script.js"), built("style.css"));
    ({ document } = parseHTML(html));
  });

  it("holds the verdict and every chart before any script runs", () => {
    assert.equal(document.querySelector(".verdict").textContent, result.verdict);
    assert.equal(document.querySelectorAll("svg.plot").length, result.diagnostics.length - 1);
  });

  it("keeps markup in names as text", () => {
    assert.equal(document.querySelectorAll("img").length, 0);
    assert.equal(document.querySelectorAll("script").length, 2);
    assert.equal(JSON.parse(document.getElementById("result").textContent).verdict, result.verdict);
    assert.equal(document.querySelector(".subject").textContent, `${MARKUP}.csv`);
  });

  it("loads nothing, and allows only its own script", () => {
    assert.equal(document.querySelectorAll("[src], [href], link").length, 0);
    const hash = createHash("sha256").update(document.querySelector("script:not([type])").textContent).digest("base64");
    const policy = document.querySelector("meta[http-equiv]").getAttribute("content");
    assert.ok(policy.startsWith(`default-src 'none'; script-src 'sha256-${hash}';`));
  });
});
