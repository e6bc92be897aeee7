import { type ReactNode, useCallback, useEffect } from 'react';
import { rowsToPrint } from '../../app/files/export/list-files.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { isNumeric } from '../controls/Value.tsx';
import { useLoaded } from '../use-loaded.ts';

/** All rows of a list, which only paper shows. It opens the browser's print dialog once they are there. */
export function PrintedList({ page }: { page: ListPageModel }): ReactNode {
  const { value: rows, loading } = useLoaded(useCallback(() => rowsToPrint(page), [page]));
  useEffect(() => {
    const finish = (): void => page.state.setState({ isPrinting: false });
    if (!rows) return loading ? undefined : finish();
    addEventListener('afterprint', finish);
    const timer = setTimeout(print);
    return () => {
      clearTimeout(timer);
      removeEventListener('afterprint', finish);
    };
  }, [page, rows, loading]);
  const columns = page.state.getState().columns.filter(({ bean }) => bean.role === 'property');
  return (
    rows && (
      <table className="bp-table bp-printed">
        <thead>
          <tr>
            {columns.map(({ path, title, bean }) => (
              <th key={path} data-numeric={isNumeric(bean) || undefined}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((text, column) => (
                <td key={column} data-numeric={isNumeric(columns[column]!.bean) || undefined}>
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    )
  );
}
