import { dirname, join } from "node:path";
import type { Command } from "commander";
import { SCREEN_REASON } from "../engine/advice/screening.js";
import type { Suggestion } from "../engine/advice/suggest.js";
import type { Engine, JobControl } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { PlainRequest } from "../engine/plain-request.js";
import type { RunRequest } from "../engine/requests.js";
import { studyArguments } from "../output/code.js";
import { commandLine, runArguments } from "../output/usage.js";
import { Refusal } from "../refusal.js";
import { stepsIn } from "../table/prepare/steps.js";
import type { Flags } from "./flags.js";
import { engineFor } from "./plugins.js";
import { addDataFlags, engineRequest, plainRequestFrom } from "./request.js";
import { print, printJson, tellWarnings, withProgressBar } from "./terminal.js";

function offersOf({ id, reason, roles, align, options, screen }: Suggestion, plain: PlainRequest) {
  const request = { ...plain, test: id, roles, align, options };
  const order = screen && { kind: "screen" as const, each: screen.each, adjust: screen.adjust };
  return [
    { id, reason, args: runArguments(request) },
    ...(order
      ? [{ id, reason: SCREEN_REASON, args: studyArguments({ ...request, options: screen.options }, order) }]
      : []),
  ];
}

/** Unless the user gave roles or steps, those that first need a step of preparing lead the list. */
async function offersFor(engine: Engine, plain: PlainRequest, request: RunRequest, control: JobControl) {
  const [{ suggest }, { suggestAfterSteps }, { withoutLongDefaults }, { neighboursOf }] = await Promise.all([
    import("../engine/advice/suggest.js"),
    import("../engine/advice/suggest-steps.js"),
    import("../engine/advice/complete-roles.js"),
    import("../table/neighbours.js"),
  ]);
  const { tables, roles, warnings } = await engine.submit("prepare", request, control);
  tellWarnings(warnings);
  const isOpen = Object.keys({ ...stepsIn(plain), ...plain.roles, ...plain.where }).length === 0;
  const [file] = plain.files;
  const afterSteps = isOpen
    ? await suggestAfterSteps(engine, tables, file === "-" ? [] : await neighboursOf(file), control)
    : [];
  const asItStands = await suggest(engine, tables, roles, control).catch((error: unknown) => {
    if (afterSteps.length > 0 && error instanceof Refusal) return [];
    throw error;
  });
  return [
    ...afterSteps.flatMap((suggestion) => {
      const { steps } = suggestion.offer;
      const joined = steps.join !== undefined && { join: join(dirname(file), steps.join) };
      return offersOf(suggestion, { ...plain, ...steps, ...joined });
    }),
    ...asItStands.flatMap((own) => offersOf({ ...own, roles: withoutLongDefaults(own.roles, tables) }, plain)),
  ];
}

export function addSuggestCommand(program: Command, host: PluginHost): void {
  const command = program
    .command("suggest")
    .description("offer a few analyses that suit a file, without running any")
    .argument("<files...>", 'a table, or one for each group; "-" is standard input')
    .option("--json", "print them as JSON, each with the arguments that run it");
  addDataFlags(command).action(async (files: string[], flags: Flags) => {
    if (flags.table) throw new Refusal("suggest takes no side table. Leave out --table.");
    const engine = engineFor(host, flags);
    const plain = plainRequestFrom("", files, flags);
    const request = await engineRequest(plain, flags);
    const suggestions = await withProgressBar((onProgress) => offersFor(engine, plain, request, { onProgress }));
    const plugins = ((flags.plugin ?? []) as string[]).flatMap((plugin) => ["--plugin", plugin]);
    const offers = suggestions.map((offer) => ({ ...offer, args: [...offer.args, ...plugins] }));
    if (flags.json) printJson(offers);
    else print(offers.map(({ id, reason, args }) => `${id}: ${reason}\n  ${commandLine(args)}`).join("\n\n"));
  });
}
