import base from '../styles/base.css?inline';
import controls from '../styles/controls.css?inline';
import print from '../styles/print.css?inline';
import shell from '../styles/shell.css?inline';
import tables from '../styles/tables.css?inline';

const texts = [base, controls, shell, tables, print];
let sheet: CSSStyleSheet | undefined;

/** Adds styles that load with the components that need them. */
export function addStyles(text: string): void {
  if (texts.includes(text)) return;
  texts.push(text);
  sheet?.replaceSync(texts.join('\n'));
}

/** Adds our styles to the document or shadow root around an element. A constructed sheet passes a strict CSP. */
export function adoptStyles(element: Element | null): void {
  const root = element?.getRootNode() as Document | ShadowRoot | undefined;
  if (!root?.adoptedStyleSheets) return;
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(texts.join('\n'));
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
