import { memo, type PointerEvent, type ReactNode, useId, useState } from 'react';
import { useStore } from 'zustand';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import type { ListRow } from '../../app/lists/row-pager.ts';
import { Hint } from '../controls/Hint.tsx';
import { Icon } from '../controls/Icon.tsx';
import { isNumeric } from '../controls/Value.tsx';
import { deferred } from '../deferred.tsx';
import type { SortClick } from './Sorter.tsx';

const Sorter = deferred(async () => (await import('./Sorter.tsx')).Sorter);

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
  column: { bean, title, stored },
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
        text={page.screen.say(stored ? 'This column cannot be sorted' : 'Computed, so it cannot be sorted')}
      />
    </span>
  );
}

/** A click sorts by one column, and with Shift by one more. */
export const GridHeader = memo(function GridHeader({
  page,
  rows,
  widths,
}: {
  page: ListPageModel;
  rows: ListRow[];
  widths: readonly (number | string)[];
}): ReactNode {
  const { columns, selection } = useStore(page.state);
  const { sort } = page;
  const [clicks, setClicks] = useState<SortClick[]>([]);
  const [click] = clicks;
  const isPartial = selection.keys.size > 0;
  return (
    <thead>
      {click && (
        <Sorter
          page={page}
          rows={rows}
          click={click}
          onDone={() => setClicks((all) => all.filter((each) => each !== click))}
        />
      )}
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
        {columns.map((each, position) => {
          const { path, title, bean } = each;
          const rank = sort.findIndex((sorted) => sorted.replace(/^-/, '') === path);
          const direction = sort[rank] === path ? 'ascending' : 'descending';
          const order = rank < 0 ? undefined : direction;
          return (
            <th
              key={path}
              scope="col"
              data-path={path}
              data-numeric={isNumeric(bean) || undefined}
              aria-sort={order}
              style={{ width: widths[position] }}
            >
              {each.sortable ? (
                <button
                  type="button"
                  title={page.screen.say('Sort. With Shift, add to the sort')}
                  onClick={({ shiftKey }) => setClicks((earlier) => [...earlier, { path, shiftKey }])}
                >
                  {title}
                  {order && <Icon name={order} />}
                  {order && sort.length > 1 && <small aria-hidden="true">{rank + 1}</small>}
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
