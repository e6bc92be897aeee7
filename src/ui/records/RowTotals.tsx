import { type ReactNode, useDeferredValue, useEffect, useMemo, useReducer } from 'react';
import { totalOf, totalText } from '../../app/records/row-totals.ts';
import { totalTitles } from '../../app/totals/chosen-totals.ts';
import type { Bean } from '../../model/elements/bean.ts';
import type { Waits } from '../../model/rules/verdicts.ts';
import { messageOf } from '../../model/text/language.ts';
import { useScreen } from '../contexts.ts';
import { useForm } from '../form-context.ts';

interface TotalProps {
  table: Bean;
  column: Bean;
  rows: readonly object[];
}

function Total({ table, column, rows }: TotalProps): ReactNode {
  const { say } = useScreen();
  const { work } = useForm();
  const [changes, countChange] = useReducer((count: number) => count + 1, 0);
  useEffect(() => work.changed.subscribe(countChange), [work]);
  // A keystroke shows before the rows are added up again.
  const counted = useDeferredValue(changes);
  const { text, failure, waits } = useMemo(() => {
    const pending: Waits = [];
    try {
      return { text: work.scope.run(() => totalText(table, column, rows, pending)), waits: pending };
    } catch (error) {
      return { failure: messageOf(error, table.tree.language), waits: pending };
    }
    // oxlint-disable-next-line react/exhaustive-deps -- rows change in place
  }, [work, table, column, rows, counted]);
  useEffect(() => {
    if (waits.length > 0) void Promise.allSettled(waits).then(countChange);
  }, [waits]);
  return (
    <td data-path={column.path} data-numeric>
      <small>{say(totalTitles[totalOf(column)!])}</small>{' '}
      {text ?? <span className="bp-error">{failure}</span>}
    </td>
  );
}

interface RowTotalsProps extends Omit<TotalProps, 'column'> {
  columns: readonly Bean[];
  /** Whether a narrow column stands before the others, and after them. */
  hasFirst: boolean;
  hasLast: boolean;
}

/** The footer of a table whose columns declare a `total`. */
export function RowTotals({ table, columns, rows, hasFirst, hasLast }: RowTotalsProps): ReactNode {
  if (!columns.some((column) => totalOf(column))) return null;
  return (
    <tfoot>
      <tr>
        {hasFirst && <td className="bp-narrow" />}
        {columns.map((column) =>
          totalOf(column) ? (
            <Total key={column.name} table={table} column={column} rows={rows} />
          ) : (
            <td key={column.name} />
          ),
        )}
        {hasLast && <td className="bp-narrow" />}
      </tr>
    </tfoot>
  );
}
