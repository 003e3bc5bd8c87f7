import type { Command } from "commander";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import { commandLine, runArguments } from "../output/usage.js";
import { Refusal } from "../refusal.js";
import type { Flags } from "./flags.js";
import { engineFor } from "./plugins.js";
import { addDataFlags, engineRequest, plainRequestFrom } from "./request.js";
import { print, printJson, tellWarnings, withProgressBar } from "./terminal.js";

export function addSuggestCommand(program: Command, host: PluginHost): void {
  const command = program
    .command("suggest")
    .description("offer a few analyses that suit a file, without running any")
    .argument("<files...>", 'a table, or one for each group; "-" is standard input')
    .option("--json", "print them as JSON, each with the arguments that run it");
  addDataFlags(command).action(async (files: string[], flags: Flags) => {
    if (flags.table) throw new Refusal("suggest takes no side table. Leave out --table.");
    const { suggest } = await import("../engine/advice/suggest.js");
    const { withoutLongDefaults } = await import("../engine/advice/complete-roles.js");
    const engine = engineFor(host, flags);
    const plain = plainRequestFrom("", files, flags);
    const request = await engineRequest(plain, flags);
    const { suggestions, tables } = await withProgressBar(async (onProgress) => {
      const { tables, roles, warnings } = await engine.submit("prepare", request, { onProgress });
      tellWarnings(warnings);
      return { tables, suggestions: await suggest(engine, tables, roles) };
    });
    const plugins = ((flags.plugin ?? []) as string[]).flatMap((plugin) => ["--plugin", plugin]);
    const offers = suggestions.map(({ id, reason, roles, align, options }) => ({
      id,
      reason,
      args: [
        ...runArguments({ ...plain, test: id, roles: withoutLongDefaults(roles, tables), align, options }),
        ...plugins,
      ],
    }));
    if (flags.json) printJson(offers);
    else print(offers.map(({ id, reason, args }) => `${id}: ${reason}\n  ${commandLine(args)}`).join("\n\n"));
  });
}
