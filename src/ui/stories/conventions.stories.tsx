import * as classes from './fixtures/conventions.ts';
import source from './fixtures/conventions.ts?raw';
import { showcaseOf } from './fixtures/showcase.tsx';

export default { title: 'Conventions' };

const showcase = showcaseOf(source);

export const Hide = showcase(classes.Gift);
export const Disable = showcase(classes.Parcel);
export const Validate = showcase(classes.Stay);
export const Choice = showcase(classes.Trip);
export const Title = showcase(classes.Distance);
export const Tooltip = showcase(classes.Loan);
export const ColumnOrder = showcase(classes.Shelf, 'Book');
export const AddAndRemove = showcase(classes.Library, 'Book');
export const Selection = showcase(classes.ReadingList, 'Book');
export const FormatAndComputed = showcase(classes.Quote);
export const EndPoint = showcase(classes.Review, 'Book');
export const Redirect = showcase(classes.Reprint, 'Book');
export const Parameters = showcase(classes.Shipment);
export const Forced = showcase(classes.Signup);
export const Modal = showcase(classes.Visit, 'Rating');
export const Results = showcase(classes.Catalogue, 'Book');
export const Chart = showcase(classes.Savings);
