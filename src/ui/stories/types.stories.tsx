import { showcaseOf } from './fixtures/showcase.tsx';
import * as classes from './fixtures/types.ts';
import source from './fixtures/types.ts?raw';

export default { title: 'Types' };

const showcase = showcaseOf(source);

export const Decimals = showcase(classes.Loan);
export const Times = showcase(classes.Market);
export const Bytes = showcase(classes.Device);
export const FreeJson = showcase(classes.Depot);
export const MarkdownAndColour = showcase(classes.Notice);
