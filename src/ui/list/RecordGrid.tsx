import {
  type ColumnDef,
  functionalUpdate,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { defaultColumns, linkColumn, type ListColumn } from '../../app/list-columns.ts';
import { type ListRow, type RecordList, rowAt } from '../../app/record-list.ts';
import { useScreen } from '../contexts.ts';
import { Icon } from '../Icon.tsx';
import { Failure, Loading } from '../Notice.tsx';
import { useRowWindow } from '../use-row-window.ts';
import { isNumeric } from '../Value.tsx';
import { columnWidth, isStretchy } from './column-width.ts';
import { RecordRow } from './RecordRow.tsx';
import { Spacer } from './Spacer.tsx';

const features = tableFeatures({ rowSortingFeature });
const rowHeight = 36;

interface RecordGridProps {
  list: RecordList;
  label: string;
  available: readonly ListColumn[];
  sort: readonly string[];
  onSort: (sort: string[]) => void;
  empty: ReactNode;
}

export function RecordGrid({ list, label, available, sort, onSort, empty }: RecordGridProps): ReactNode {
  const { say } = useScreen();
  const state = useStore(list.state);
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end, before, after } = useRowWindow(scroller, state.total ?? 0, rowHeight);
  useEffect(() => list.show(start, end), [list, start, end]);
  useEffect(() => void (scroller.current!.scrollTop = 0), [sort]);

  const [sample, setSample] = useState<object>();
  if (!sample && rowAt(state, start)) setSample(rowAt(state, start)!.object);
  const columns = useMemo(
    () =>
      defaultColumns(list.entity, sample).flatMap((path) =>
        available.filter((column) => column.path === path),
      ),
    [list, sample, available],
  );
  const link = linkColumn(list.entity, columns);
  const slots = useMemo(
    () => Array.from({ length: end - start }, (_, index) => rowAt(state, start + index)),
    [state, start, end],
  );
  const sorting = useMemo(
    () => sort.map((path) => ({ id: path.replace(/^-/, ''), desc: path.startsWith('-') })),
    [sort],
  );
  const table = useTable({
    features,
    data: useMemo(() => slots.filter((row) => row !== undefined), [slots]),
    columns: useMemo(
      () =>
        columns.map(({ path, sortable }): ColumnDef<typeof features, ListRow> => ({
          id: path,
          accessorFn: (row) => row.id,
          enableSorting: sortable,
        })),
      [columns],
    ),
    getRowId: (row) => row.id,
    manualSorting: true,
    sortDescFirst: false,
    state: { sorting },
    onSortingChange: (update) =>
      onSort(functionalUpdate(update, sorting).map(({ id, desc }) => (desc ? `-${id}` : id))),
  });

  return (
    <div ref={scroller} className="bp-scroller" tabIndex={-1}>
      <table
        className="bp-table"
        part="table"
        aria-label={label}
        aria-rowcount={(state.total ?? 0) + 1}
        aria-busy={state.loading}
        style={{ minWidth: columns.reduce((sum, { bean, title }) => sum + columnWidth(bean, title), 0) }}
      >
        <thead>
          <tr aria-rowindex={1}>
            {columns.map(({ path, title, bean }) => {
              const column = table.getColumn(path)!;
              const sorted = column.getIsSorted();
              const order = sorted ? (sorted === 'asc' ? 'ascending' : 'descending') : undefined;
              return (
                <th
                  key={path}
                  scope="col"
                  data-path={path}
                  data-numeric={isNumeric(bean) || undefined}
                  aria-sort={order}
                  style={{ width: isStretchy(bean) ? undefined : columnWidth(bean, title) }}
                >
                  {column.getCanSort() ? (
                    <button type="button" onClick={column.getToggleSortingHandler()}>
                      {title}
                      {order && <Icon name={order} />}
                    </button>
                  ) : (
                    title
                  )}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          <Spacer height={before} />
          {!state.error &&
            slots.map((row, index) => (
              <RecordRow
                key={start + index}
                index={start + index}
                row={row}
                entity={list.entity}
                columns={columns}
                link={link}
              />
            ))}
          <Spacer height={state.error ? 0 : after} />
        </tbody>
      </table>
      {state.error && (
        <Failure title={say('The list could not be loaded')} text={state.error} retry={() => list.reload()} />
      )}
      {!state.error && (state.total === undefined ? <Loading /> : state.total === 0 && empty)}
    </div>
  );
}
