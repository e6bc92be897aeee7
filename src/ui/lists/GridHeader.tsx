import {
  type ColumnDef,
  functionalUpdate,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { memo, type PointerEvent, type ReactNode, useId, useMemo } from 'react';
import { useStore } from 'zustand';
import { isStored } from '../../app/cells/columns.ts';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import type { ListRow } from '../../app/lists/row-pager.ts';
import { Hint } from '../controls/Hint.tsx';
import { Icon } from '../controls/Icon.tsx';
import { isNumeric } from '../controls/Value.tsx';
import { columnWidth, isStretchy } from './column-width.ts';

const features = tableFeatures({ rowSortingFeature });

/** The Columns dialog does the same by keyboard. */
function startResize(event: PointerEvent<HTMLElement>, resize: (width: number) => void): void {
  const { currentTarget: grip, clientX } = event;
  const [width, sign] = [
    grip.parentElement!.offsetWidth,
    getComputedStyle(grip).direction === 'rtl' ? -1 : 1,
  ];
  event.preventDefault();
  grip.setPointerCapture(event.pointerId);
  grip.onpointermove = (move) => {
    if (grip.hasPointerCapture(move.pointerId)) resize(width + sign * (move.clientX - clientX));
  };
}

function Unsortable({
  page,
  column: { bean, title },
}: {
  page: ListPageModel;
  column: ListColumn;
}): ReactNode {
  const id = useId();
  if (bean.role === 'action') return <span className="bp-unseen">{title}</span>;
  return (
    <span className="bp-unsortable" tabIndex={0} aria-describedby={id}>
      {title}
      <Hint
        id={id}
        text={page.screen.say(
          isStored(bean) ? 'This column cannot be sorted' : 'Computed, so it cannot be sorted',
        )}
      />
    </span>
  );
}

/** A click sorts by one column, and with Shift by one more. */
export const GridHeader = memo(function GridHeader({
  page,
  rows,
}: {
  page: ListPageModel;
  rows: ListRow[];
}): ReactNode {
  const { view, columns, layout, selection } = useStore(page.state);
  const sorting = useMemo(
    () => view.sort.map((path) => ({ id: path.replace(/^-/, ''), desc: path.startsWith('-') })),
    [view.sort],
  );
  const table = useTable({
    features,
    data: rows,
    columns: useMemo(
      () =>
        page.available.map(({ path, sortable }): ColumnDef<typeof features, ListRow> => ({
          id: path,
          accessorFn: (row) => row.id,
          enableSorting: sortable,
        })),
      [page],
    ),
    getRowId: (row) => row.id,
    manualSorting: true,
    enableMultiSort: !page.screen.runtime.store.basic,
    sortDescFirst: false,
    state: { sorting },
    onSortingChange: (update) =>
      page.change({ sort: functionalUpdate(update, sorting).map(({ id, desc }) => (desc ? `-${id}` : id)) }),
  });
  const isPartial = selection.keys.size > 0;
  return (
    <thead>
      <tr aria-rowindex={1}>
        <th scope="col" className="bp-narrow">
          <label>
            <span className="bp-unseen">{page.screen.say('Select all that match')}</span>
            <input
              type="checkbox"
              ref={(box) => {
                if (box) box.indeterminate = isPartial;
              }}
              checked={selection.all && !isPartial}
              onChange={() => page.selectAll(!selection.all)}
            />
          </label>
        </th>
        {columns.map((each) => {
          const { path, title, bean } = each;
          const column = table.getColumn(path)!;
          const sorted = column.getIsSorted();
          const order = sorted ? (sorted === 'asc' ? 'ascending' : 'descending') : undefined;
          const width = layout.widths?.[path] ?? (isStretchy(bean) ? undefined : columnWidth(bean, title));
          return (
            <th
              key={path}
              scope="col"
              data-path={path}
              data-numeric={isNumeric(bean) || undefined}
              aria-sort={order}
              style={{ width }}
            >
              {column.getCanSort() ? (
                <button
                  type="button"
                  title={page.screen.say('Sort. With Shift, add to the sort')}
                  onClick={column.getToggleSortingHandler()}
                >
                  {title}
                  {order && <Icon name={order} />}
                  {order && sorting.length > 1 && (
                    <small aria-hidden="true">{column.getSortIndex() + 1}</small>
                  )}
                </button>
              ) : (
                <Unsortable page={page} column={each} />
              )}
              <span
                className="bp-grip"
                aria-hidden="true"
                onPointerDown={(event) => startResize(event, (next) => page.resize(path, next))}
              />
            </th>
          );
        })}
      </tr>
    </thead>
  );
});
