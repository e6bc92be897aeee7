import { addToolStyles } from '../controls/tool-styles.ts';
import { addStyles } from '../screen/styles.ts';
import { addToastStyles } from '../screen/ToastCards.tsx';
import dialogs from '../styles/dialogs.css?inline';
import forms from '../styles/forms.css?inline';
import imports from '../styles/import.css?inline';
import inputs from '../styles/inputs.css?inline';
import pagedTables from '../styles/paged-tables.css?inline';
import popups from '../styles/popups.css?inline';
import records from '../styles/records.css?inline';
import session from '../styles/session.css?inline';

const text = inputs + forms + records + popups + dialogs + pagedTables + session + imports;

/** Called by what every form and dialog stands in, so that a list loads without these. */
export function addFormStyles(): void {
  addToolStyles();
  addToastStyles();
  addStyles(text);
}
