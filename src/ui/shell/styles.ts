import base from '../styles/base.css?inline';
import controls from '../styles/controls.css?inline';
import forms from '../styles/forms.css?inline';
import overlays from '../styles/overlays.css?inline';
import shell from '../styles/shell.css?inline';
import tables from '../styles/tables.css?inline';

let sheet: CSSStyleSheet | undefined;

/** Adds our styles to the document or shadow root around an element. A constructed sheet passes a strict CSP. */
export function adoptStyles(element: Element | null): void {
  const root = element?.getRootNode() as Document | ShadowRoot | undefined;
  if (!root?.adoptedStyleSheets) return;
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync([base, controls, shell, forms, tables, overlays].join('\n'));
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
