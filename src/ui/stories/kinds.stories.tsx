import * as classes from './fixtures/kinds.ts';
import source from './fixtures/kinds.ts?raw';
import { showcaseOf } from './fixtures/showcase.tsx';

export default { title: 'Element kinds' };

const showcase = showcaseOf(source);

export const Text = showcase(classes.Contact);
export const Numbers = showcase(classes.Stock);
export const Dates = showcase(classes.Delivery);
export const Checkbox = showcase(classes.Consent);
export const ComboBox = showcase(classes.Shirt);
export const Table = showcase(classes.Basket, 'Item');
export const Container = showcase(classes.Shop, 'Address');
export const GroupsTotalsAndMarkdown = showcase(classes.Quote, 'QuoteLine');
export const Tabs = showcase(classes.Firm, 'Address', 'Item');
export const Button = showcase(classes.Counter);
export const Upload = showcase(classes.Mailbox);
export const Hidden = showcase(classes.Price);
