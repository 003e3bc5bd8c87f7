// Checks as JUnit XML, which CI services show as tests.
import type { Checked } from "./types.js";

/** XML 1.0 cannot hold control characters at all, not even as references. */
const xmlText = (text: string) =>
  text.replace(/[^\t\n\r -\uFFFD]/g, "\uFFFD").replace(/[&<>"\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const TAGS = { failed: "failure", error: "error", skipped: "skipped" } as const;

function testCase({ path, name, status, message, warnings, seconds }: Checked): string {
  const outcome = status === "passed" ? "" : `<${TAGS[status]} message="${xmlText(message)}"/>`;
  const output = `<system-out>${xmlText([message, ...warnings].join("\n"))}</system-out>`;
  const about = `classname="nullbench" name="${xmlText(name ?? path)}" file="${xmlText(path)}"`;
  return `    <testcase ${about} time="${seconds.toFixed(3)}">${outcome}${output}</testcase>`;
}

export function junitXml(all: readonly Checked[]): string {
  const count = (wanted: Checked["status"]) => all.filter(({ status }) => status === wanted).length;
  const totals = `tests="${all.length}" failures="${count("failed")}" errors="${count("error")}" skipped="${count("skipped")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    `  <testsuite name="nullbench" ${totals}>`,
    ...all.map(testCase),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
