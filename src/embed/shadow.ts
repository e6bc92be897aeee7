/** `all: initial` stops what is inherited. Custom properties and the direction of text pass it, as they should. */
const isolation = `
  :host { display: block; }
  :host([hidden]) { display: none; }
  :host > div { all: initial; display: block; visibility: inherit; pointer-events: inherit; }`;

let sheet: CSSStyleSheet | undefined;

/** Outside the shadow root, typing seems to come from the host element, and would set off a page's one-key shortcuts. */
function keepTyping(event: Event): void {
  const { ctrlKey, metaKey, altKey, key, target, defaultPrevented } = event as KeyboardEvent;
  const isTyping =
    !ctrlKey && !metaKey && !altKey && key.length === 1 && (target as Element).matches('input, textarea');
  if (isTyping || defaultPrevented) event.stopPropagation();
}

/** A container in the open shadow root of a host, and a function that leaves the root empty again. */
export function openShadow(host: Element): { container: HTMLElement; close: () => void } {
  let shadow = host.shadowRoot;
  try {
    shadow ??= host.attachShadow({ mode: 'open' });
  } catch (error) {
    throw new TypeError(
      `A <${host.localName}> cannot hold a shadow root. Mount the panel on a <div> within it.`,
      { cause: error },
    );
  }
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(isolation);
  }
  const sheets = [...shadow.adoptedStyleSheets];
  shadow.adoptedStyleSheets = [...sheets, sheet];
  const container = shadow.appendChild(document.createElement('div'));
  const listening = new AbortController();
  for (const type of ['keydown', 'keypress', 'keyup'])
    shadow.addEventListener(type, keepTyping, { signal: listening.signal });
  return {
    container,
    close() {
      listening.abort();
      container.remove();
      shadow.adoptedStyleSheets = sheets;
    },
  };
}
