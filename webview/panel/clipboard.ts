const FOCUS_MILLISECONDS = 2000;

/** A page may write to the clipboard only while it has the focus, which is on its way back from a picker. */
function focused(): Promise<void> {
  return new Promise((resolve) => {
    if (document.hasFocus()) resolve();
    addEventListener("focus", () => resolve(), { once: true });
    setTimeout(resolve, FOCUS_MILLISECONDS);
  });
}

export async function copyRichText(html: string, text: string): Promise<void> {
  await focused();
  const forms = Object.entries({ "text/html": html, "text/plain": text });
  const blobs = forms.map(([type, content]) => [type, new Blob([content], { type })] as const);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}
