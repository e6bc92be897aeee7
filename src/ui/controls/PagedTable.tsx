import { type ReactNode, useState } from 'react';
import { roughly } from '../../app/lists/count-text.ts';
import { useScreen } from '../contexts.ts';
import { Button } from './Button.tsx';

export const rowsPerPage = 10;

export function Pager({
  offset,
  total,
  isEstimate,
  onChange,
}: {
  offset: number;
  total: number;
  isEstimate?: boolean;
  onChange: (offset: number) => void;
}): ReactNode {
  const { say } = useScreen();
  return (
    total > rowsPerPage && (
      <div className="bp-pager">
        <span className="bp-count">
          {say(isEstimate ? '{first}–{last} of about {total}' : '{first}–{last} of {total}', {
            first: offset + 1,
            last: Math.min(total, offset + rowsPerPage),
            total: isEstimate ? roughly(total) : total,
          })}
        </span>
        <Button disabled={offset === 0} onClick={() => onChange(offset - rowsPerPage)}>
          {say('Previous')}
        </Button>
        <Button disabled={offset + rowsPerPage >= total} onClick={() => onChange(offset + rowsPerPage)}>
          {say('Next')}
        </Button>
      </div>
    )
  );
}

interface PagedTableProps<Row> {
  label: string;
  headers: readonly string[];
  rows: readonly Row[];
  cellsOf: (row: Row, index: number) => ReactNode[];
}

/** A report whose cells wrap. */
export function PagedTable<Row>({ label, headers, rows, cellsOf }: PagedTableProps<Row>): ReactNode {
  const [offset, setOffset] = useState(0);
  return (
    <div>
      <table className="bp-table bp-report" aria-label={label}>
        <thead>
          <tr>
            {headers.map((header) => (
              <th key={header} scope="col">
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(offset, offset + rowsPerPage).map((row, index) => (
            <tr key={offset + index}>
              {cellsOf(row, offset + index).map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Pager offset={offset} total={rows.length} onChange={setOffset} />
    </div>
  );
}
