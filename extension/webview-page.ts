import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

/** Loads the script and the style in `assets`, which is the only folder that the page may load from. */
export function loadPage(webview: vscode.Webview, assets: vscode.Uri): void {
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
  webview.html = page(webview, assets);
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("base64");
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  // The toolkit and Plot style their elements inline. With no source for fonts, and images only from data, a style cannot fetch.
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource} 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Nullbench</title>
<link rel="stylesheet" href="${address("style.css")}">
</head>
<body>
<script nonce="${nonce}" src="${address("script.js")}"></script>
</body>
</html>`;
}
