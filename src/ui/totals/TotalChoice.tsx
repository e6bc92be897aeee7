import type { ReactNode } from 'react';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import {
  canTotal,
  chooseTotal,
  chosenTotals,
  type TotalKind,
  totalTitles,
} from '../../app/totals/chosen-totals.ts';
import { addStyles } from '../screen/styles.ts';
import styles from './totals.css?inline';

addStyles(styles);

/** Picks a column's total, where it can have one. */
export function TotalChoice({ page, column }: { page: ListPageModel; column: ListColumn }): ReactNode {
  const { say } = page.screen;
  if (!canTotal(page, column)) return null;
  return (
    <select
      className="bp-total-choice"
      aria-label={say('Total of {name}', { name: column.title })}
      value={chosenTotals(page).find((total) => total.column === column)?.kind ?? 'none'}
      onChange={({ target }) => chooseTotal(page, column.path, target.value as TotalKind)}
    >
      <option value="none">{say('No total')}</option>
      {Object.entries(totalTitles).map(([kind, title]) => (
        <option key={kind} value={kind}>
          {say(title)}
        </option>
      ))}
    </select>
  );
}
