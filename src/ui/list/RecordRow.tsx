import { memo, type MouseEvent, type ReactNode } from 'react';
import type { ListColumn } from '../../app/list-columns.ts';
import type { ListRow } from '../../app/record-list.ts';
import type { EntityType } from '../../app/runtime.ts';
import { findBean } from '../../model/bean-tree.ts';
import { labelOf } from '../../model/labels.ts';
import { useScreen } from '../contexts.ts';
import { Link } from '../Link.tsx';
import { isNumeric, readSafely, textOf, Value } from '../Value.tsx';

interface RecordRowProps {
  index: number;
  /** Undefined while its page is loading. */
  row: ListRow | undefined;
  entity: EntityType;
  columns: readonly ListColumn[];
  link: ListColumn | undefined;
}

export const RecordRow = memo(function RecordRow({
  index,
  row,
  entity,
  columns,
  link,
}: RecordRowProps): ReactNode {
  const screen = useScreen();
  const location = row && screen.locationOf(entity, row.key);
  const open = (event: MouseEvent): void => {
    const isPlainClick =
      !(event.target as Element).closest('a, button, input, label') && !getSelection()?.toString();
    if (location && isPlainClick) void screen.go(location);
  };
  const content = (column: ListColumn): ReactNode => {
    if (!row) return <span className="bp-skeleton" />;
    const bean = findBean(row.root, column.path)!;
    const { value, failure } = readSafely(bean);
    if (column === link)
      return (
        <Link to={location!} className="bp-row-link">
          {failure ?? (textOf(bean, value) || labelOf(row.object, bean.tree.language))}
        </Link>
      );
    return failure ? <span className="bp-error">{failure}</span> : <Value bean={bean} value={value} />;
  };
  return (
    <tr aria-rowindex={index + 2} data-link onClick={open}>
      {columns.map((column) => (
        <td key={column.path} data-path={column.path} data-numeric={isNumeric(column.bean) || undefined}>
          {content(column)}
        </td>
      ))}
    </tr>
  );
});
