import type { TestDescription } from "../../contract/description.js";
import { DRIFT } from "../../engine/drift/description.js";
import type { Engine } from "../../engine/jobs.js";
import { provenancesOf } from "../finding.js";
import { type Reported, reported } from "../report.js";
import { findingIn, type Saved } from "./format.js";

/** Enough of a test that is not loaded to show its result. A run then says that it is missing. */
function standIn(saved: Saved): TestDescription {
  const { request, about } = saved;
  return {
    id: request.test,
    title: about?.title ?? request.test,
    family: "",
    // With no question known, the answer is shown without a word on what it means.
    question: about?.question ?? "estimate",
    summary: "This test is not loaded, so the result can be read but not run again.",
    input: { summary: "", roles: [], tables: [], filePerGroup: true },
    options: {},
    plugin: provenancesOf(findingIn(saved))[0].plugin,
  };
}

export async function testOfSaved(engine: Engine, saved: Saved): Promise<TestDescription> {
  const { test } = saved.request;
  return test === DRIFT.id ? DRIFT : engine.submit("describe", test).catch(() => standIn(saved));
}

/** The result as it was saved. Nothing is run. */
export async function reportedOfSaved(engine: Engine, saved: Saved): Promise<Reported> {
  return { ...(await reported(engine, findingIn(saved).result, await testOfSaved(engine, saved))), name: saved.name };
}
