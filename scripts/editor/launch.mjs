// Starts a real VS Code with nullbench.vsix installed, and a browser to drive it. Both stay on this machine.
import { execFile, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { installEditor } from "./install.mjs";
import { EditorWindow } from "./window.mjs";

const VSIX = fileURLToPath(new URL("../../nullbench.vsix", import.meta.url));
const BROWSERS = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"];
const PATIENCE_MILLISECONDS = Number(process.env.NULLBENCH_EDITOR_PATIENCE ?? 90) * 1000;

/** The editor has a home of its own, yet npm in its terminal is to use this user's registry, certificates and cache. */
const NPM = {
  npm_config_userconfig: join(homedir(), ".npmrc"),
  npm_config_cache: join(homedir(), ".npm"),
  npm_config_prefer_offline: "true",
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^(npm_config_(registry|cache|userconfig)|NODE_EXTRA_CA_CERTS)$/i.test(name),
    ),
  ),
};

export const THEMES = {
  light: "Default Light Modern",
  dark: "Default Dark Modern",
  "high-contrast": "Default High Contrast",
  "high-contrast-light": "Default High Contrast Light",
};

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "chat.commandCenter.enabled": false,
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "explorer.compactFolders": false,
  // In a browser VS Code saves by itself, and then no text would stay unsaved.
  "files.autoSave": "off",
  "terminal.integrated.gpuAcceleration": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/**
 * Resolves to `{ open(folder, viewport), close() }`. Each `open` is a new window, with an extension host of its own.
 * `extensions` are further VSIX files. With `trust`, a folder is in Restricted Mode until the user trusts it.
 */
export async function launchEditor({ theme = "light", extensions = [], trust = false } = {}) {
  const { node, entry } = installEditor();
  const home = mkdtempSync(join(tmpdir(), "nullbench-editor-"));
  mkdirSync(join(home, "data/User"), { recursive: true });
  const settings = { ...SETTINGS, "workbench.colorTheme": THEMES[theme] };
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(settings));
  // An empty gallery keeps the editor from looking for a marketplace.
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}", HISTFILE: "", ...NPM };
  const folders = { config: "config.yaml", "user-data-dir": "data", "extensions-dir": "extensions" };
  const places = Object.entries(folders).flatMap(([flag, name]) => [`--${flag}`, join(home, name)]);
  const args = [entry, ...places, "--disable-telemetry", "--disable-update-check"];
  await promisify(execFile)(
    node,
    [...args, ...[VSIX, ...extensions].flatMap((file) => ["--install-extension", file])],
    { env },
  );

  const serving = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  if (!trust) serving.push("--disable-workspace-trust");
  const server = spawn(node, [...args, ...serving], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const stopServer = () => {
    process.off("exit", stopServer);
    // The whole group: the server has child processes.
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  process.on("exit", stopServer);
  const address = await addressOf(server);
  const browser = await launchBrowser();

  return {
    async open(folder, viewport = { width: 1500, height: 1000 }) {
      const page = await browser.newPage({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
      page.setDefaultTimeout(PATIENCE_MILLISECONDS);
      await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
      await page.locator(".explorer-folders-view").getByRole("treeitem").first().waitFor();
      return new EditorWindow(page);
    },
    async close() {
      await browser.close();
      stopServer();
    },
  };
}

function addressOf(server) {
  let output = "";
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error(`VS Code did not start:\n${output}`)));
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (text) => {
        const match = /listening on (http:\S+)/.exec((output += text));
        if (match) resolve(match[1]);
      });
    }
  });
}

/** Chromium, which can reach nothing but this machine. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: findBrowser(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

function findBrowser() {
  const path = process.env.NULLBENCH_BROWSER ?? BROWSERS.find(existsSync);
  if (!path) throw new Error("No Chromium was found. Install it, or set NULLBENCH_BROWSER to the path of one.");
  return path;
}
