import { memo, type MouseEvent, type ReactNode, useState } from 'react';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import type { ListRow } from '../../app/lists/row-pager.ts';
import { Button } from '../controls/Button.tsx';
import { isNumeric } from '../controls/Value.tsx';
import { ListCell } from './ListCell.tsx';

interface RecordRowProps {
  index: number;
  /** Undefined while its page is loading. */
  row: ListRow | undefined;
  page: ListPageModel;
  columns: readonly ListColumn[];
  link: ListColumn | undefined;
  selected: boolean;
  activeColumn: number | undefined;
  onEdit: (row: ListRow, cell: HTMLElement) => void;
}

export const RecordRow = memo(function RecordRow({
  index,
  row,
  page,
  columns,
  link,
  selected,
  activeColumn,
  onEdit,
}: RecordRowProps): ReactNode {
  const { screen, entity } = page;
  const [hovered, setHovered] = useState<ListColumn>();
  const location = row && screen.locationOf(entity, row.key);
  const open = (event: MouseEvent): void => {
    const isPlainClick =
      !(event.target as Element).closest('a, button, .bp-narrow') && !getSelection()?.toString();
    if (location && isPlainClick) void screen.go(location);
  };
  const content = (column: ListColumn): ReactNode => {
    const cell = row?.cells[column.path];
    if (!row || cell === undefined) return <span className="bp-skeleton" />;
    const { bean } = column;
    if (bean.role === 'action') {
      const run = async (): Promise<void> =>
        (await import('../../app/forms/form-buttons.ts')).runOnRecord(screen, entity, row.key, column.path);
      return (
        cell && (
          <Button
            className="bp-row-action"
            tabIndex={-1}
            disabled={!cell.enabled}
            title={cell.tooltip ?? bean.tooltip}
            onClick={() => void run().catch(screen.fail)}
          >
            {cell.title ?? bean.title}
          </Button>
        )
      );
    }
    return (
      <>
        <ListCell row={row} column={column} location={column === link ? location : undefined} tabIndex={-1} />
        {hovered === column && cell?.enabled && (
          <Button
            className="bp-edit"
            icon="edit"
            tabIndex={-1}
            label={screen.say('Edit {name} (F2)', { name: column.title })}
            onClick={({ currentTarget }) => onEdit(row, currentTarget.parentElement!)}
          />
        )}
      </>
    );
  };
  return (
    <tr
      aria-rowindex={index + 2}
      aria-selected={selected}
      data-link
      onClick={open}
      onPointerLeave={() => setHovered(undefined)}
    >
      <td className="bp-narrow" tabIndex={activeColumn === 0 ? 0 : -1}>
        {row && (
          <label>
            <input
              type="checkbox"
              tabIndex={-1}
              aria-label={screen.say('Select {name}', { name: row.label })}
              checked={selected}
              onChange={() => page.toggle(row)}
            />
          </label>
        )}
      </td>
      {columns.map((column, position) => (
        <td
          key={column.path}
          tabIndex={activeColumn === position + 1 ? 0 : -1}
          data-path={column.path}
          data-title={column === link ? undefined : column.title}
          data-numeric={isNumeric(column.bean) || undefined}
          onPointerEnter={() => setHovered(column)}
        >
          {content(column)}
        </td>
      ))}
    </tr>
  );
});
