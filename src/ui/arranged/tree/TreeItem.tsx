import type { CSSProperties, MouseEvent, ReactNode } from 'react';
import { tops, type TreeLine } from '../../../app/arranged/tree-lines.ts';
import type { TreeModel } from '../../../app/arranged/tree-model.ts';
import type { ListColumn } from '../../../app/lists/list-columns.ts';
import { Icon } from '../../controls/Icon.tsx';
import { Link } from '../../controls/Link.tsx';
import { ListCell } from '../../lists/ListCell.tsx';
import { dropPlace, movable } from '../drag/drag.ts';

interface TreeItemProps {
  tree: TreeModel;
  line: TreeLine;
  index: number;
  columns: readonly ListColumn[];
  isTabStop: boolean;
}

/** Why a node that has a parent is at the top. */
const notes = new Map([
  [tops.orphans, 'Its parent is not shown'],
  [tops.circles, 'Lies below itself'],
]);

/** A record, or the offer of more of a branch. */
export function TreeItem({ tree, line, index, columns, isTabStop }: TreeItemProps): ReactNode {
  const { screen, entity } = tree.page;
  const { say } = screen;
  const { id, branch, level, node, left = 0 } = line;
  const shared = {
    role: 'treeitem',
    className: 'bp-node',
    tabIndex: isTabStop ? 0 : -1,
    'aria-level': level,
    'data-line': index,
    style: { '--bp-level': level - 1 } as CSSProperties,
  };
  if (!node)
    return (
      <div {...shared} data-more onClick={() => void tree.showMore(branch)}>
        <span className="bp-node-name">
          <span className="bp-twisty">
            <Icon name={branch === tops.circles ? 'search' : 'plus'} />
          </span>
          {branch === tops.circles
            ? say('Look for records that lie below themselves ({count} left)', { count: left })
            : say('Show more ({count} left)', { count: left })}
        </span>
      </div>
    );
  const { row, isOpen, isContext, position, setSize } = node;
  const location = screen.locationOf(entity, row.key);
  const note = notes.get(branch);
  const onClick = ({ target }: MouseEvent): void => {
    if (isOpen !== undefined && (target as Element).closest('.bp-twisty')) void tree.setOpen(id, !isOpen);
    else if (!(target as Element).closest('a')) void screen.go(location);
  };
  return (
    <div
      {...shared}
      {...movable(id, row.label)}
      {...dropPlace(id, say('Below {record}', { record: row.label }))}
      aria-description={say('Space picks it up, to move it.')}
      aria-expanded={isOpen}
      aria-posinset={position}
      aria-setsize={setSize}
      data-context={isContext || undefined}
      onClick={onClick}
    >
      <span className="bp-node-name">
        <span className="bp-twisty">{isOpen !== undefined && <Icon name="down" />}</span>
        <Link to={location} tabIndex={-1}>
          {row.label}
        </Link>
        {isOpen !== undefined && (
          <span className="bp-count">{row.childCount?.toLocaleString(screen.runtime.language.locale)}</span>
        )}
        {note && <span className="bp-badge">{say(note)}</span>}
      </span>
      {columns.map((column) => (
        <span key={column.path} data-path={column.path}>
          <ListCell row={row} column={column} tabIndex={-1} />
        </span>
      ))}
    </div>
  );
}
