/** A page that is not on HTTPS has no `navigator.clipboard`, and a browser may withhold it from a frame. */
function writeByCommand(text: string): boolean {
  function fill(event: ClipboardEvent): void {
    event.clipboardData!.setData('text/plain', text);
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  window.addEventListener('copy', fill, true);
  const isDone = document.execCommand('copy');
  window.removeEventListener('copy', fill, true);
  return isDone;
}

/** Must be called within the user's gesture, although the text comes later. Resolves with whether the browser allowed it. */
export async function writeClipboard(text: Promise<string>): Promise<boolean> {
  try {
    const blob = text.then((ready) => new Blob([ready], { type: 'text/plain' }));
    // Its failure is the text's, which is thrown below.
    blob.catch(() => undefined);
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
    return true;
  } catch {
    return writeByCommand(await text);
  }
}
