import { memo, type MouseEvent, type ReactNode } from 'react';
import type { ListColumn } from '../../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../../app/lists/list-page-model.ts';
import type { ListRow } from '../../../app/lists/row-pager.ts';
import { Link } from '../../controls/Link.tsx';
import { ListCell } from '../../lists/ListCell.tsx';
import { movable } from '../drag/drag.ts';

/** With the gap below it. board.css has the same measures. */
export const cardHeight = (columns: readonly ListColumn[]): number => 48 + 24 * Math.max(columns.length, 1);

interface CardProps {
  page: ListPageModel;
  row: ListRow;
  columns: readonly ListColumn[];
  /** Tab stops once in each lane, and the arrow keys lead on from there. */
  isTabStop: boolean;
}

export const Card = memo(function Card({
  page: { screen, entity },
  row,
  columns,
  isTabStop,
}: CardProps): ReactNode {
  const location = screen.locationOf(entity, row.key);
  const open = ({ target }: MouseEvent): void => {
    if (!(target as Element).closest('a')) void screen.go(location);
  };
  return (
    <li
      className="bp-board-card"
      style={{ height: cardHeight(columns) - 8 }}
      onClick={open}
      {...movable(row.id, row.label)}
    >
      <Link
        to={location}
        title={row.label}
        aria-description={screen.say('Space picks it up, to move it.')}
        tabIndex={isTabStop ? 0 : -1}
      >
        {row.label}
      </Link>
      {columns.map((column) => (
        <p key={column.path} data-path={column.path}>
          <span>{column.title}</span>
          <span>
            <ListCell row={row} column={column} tabIndex={-1} />
          </span>
        </p>
      ))}
    </li>
  );
});
