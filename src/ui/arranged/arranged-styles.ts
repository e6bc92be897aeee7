import { addStyles } from '../screen/styles.ts';
import arranged from './arranged.css?inline';

/** The styles of the switcher's menu and of dragging. */
export const addArrangedStyles = (): void => addStyles(arranged);
