import { parcels } from './fixtures/grid.ts';
import source from './fixtures/grid.ts?raw';
import { adminShowcaseOf } from './fixtures/showcase.tsx';

export default { title: 'Grid' };

/** Drag across cells to copy and paste them. Where the list is narrow, its rows are cards. */
export const TonesTagsAndRanges = adminShowcaseOf(source)(parcels);
