import { addStyles } from '../screen/styles.ts';
import listTools from '../styles/list-tools.css?inline';
import popovers from '../styles/popovers.css?inline';

/** The styles of menus, tooltips, chips and the bar of a selection, none of which a list opens with. */
export const addToolStyles = (): void => addStyles(popovers + listTools);
