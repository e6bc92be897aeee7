import { addStyles } from '../shell/styles.ts';
import dialogs from '../styles/dialogs.css?inline';
import forms from '../styles/forms.css?inline';

const text = forms + dialogs;

/** Called by what every form and dialog stands in, so that a list loads without these. */
export const addFormStyles = (): void => addStyles(text);
