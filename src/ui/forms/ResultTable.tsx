import { type ReactNode, useRef } from 'react';
import { plainColumns } from '../../app/cells/columns.ts';
import { findBean, rootOf } from '../../model/elements/bean-tree.ts';
import { valueText } from '../../model/elements/labels.ts';
import { shapeOfObject, typeOfValue } from '../../model/facts/class-shape.ts';
import { isDomainObject } from '../../model/values/live-values.ts';
import { useScreen } from '../contexts.ts';
import { useRowWindow } from '../controls/use-row-window.ts';
import { isNumeric } from '../controls/Value.tsx';
import { usePrinting } from '../elements/use-printing.ts';
import { RecordCell } from '../lists/RecordCell.tsx';
import { Spacer } from '../lists/Spacer.tsx';

/** A list that an action has returned, to be read. */
export function ResultTable({ items }: { items: readonly unknown[] }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const { language } = screen.runtime;
  const scroller = useRef<HTMLDivElement>(null);
  const windowed = useRowWindow(scroller, items.length, 36);
  const { start, end, before, after } = usePrinting()
    ? { start: 0, end: items.length, before: 0, after: 0 }
    : windowed;
  const rootFor = (object: object) => rootOf(shapeOfObject(object), object, language);
  const sample = items.find((item) => isDomainObject(item));
  const columns = sample ? plainColumns(rootFor(sample)).filter((column) => column.role !== 'action') : [];

  const cellsOf = (item: unknown): ReactNode => {
    if (!isDomainObject(item))
      return <td colSpan={columns.length || 1}>{valueText(item, typeOfValue(item), language)}</td>;
    const [root, link] = [rootFor(item), screen.router && screen.locationOfRecord(item)];
    return columns.map((column, index) => {
      const cell = findBean(root, column.path) ?? column;
      return (
        <td key={column.path} data-path={column.path} data-numeric={isNumeric(column) || undefined}>
          {cell !== column && (
            <RecordCell bean={cell} root={root} location={index === 0 ? link : undefined} />
          )}
        </td>
      );
    });
  };
  return (
    <div
      ref={scroller}
      className="bp-scroller"
      data-long
      role="group"
      aria-label={say('Result')}
      tabIndex={0}
    >
      <table
        className="bp-table"
        part="table"
        hidden={items.length === 0}
        aria-rowcount={items.length + 1}
        style={{ minWidth: columns.length * 120 }}
      >
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.path} scope="col" data-numeric={isNumeric(column) || undefined}>
                {column.title}
              </th>
            ))}
            {columns.length === 0 && <th scope="col">{say('Value')}</th>}
          </tr>
        </thead>
        <tbody>
          <Spacer height={before} />
          {items.slice(start, end).map((item, offset) => (
            <tr key={start + offset} aria-rowindex={start + offset + 2}>
              {cellsOf(item)}
            </tr>
          ))}
          <Spacer height={after} />
        </tbody>
      </table>
      {items.length === 0 && <p className="bp-empty">{say('Nothing was found')}</p>}
    </div>
  );
}
