import { type ReactNode, useState } from 'react';
import { useStore } from 'zustand';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { Button } from '../controls/Button.tsx';
import { Modal } from '../dialogs/Modal.tsx';
import { TotalChoice } from '../totals/TotalChoice.tsx';
import { columnWidth } from './column-width.ts';

/** Chooses, orders and sizes columns without any dragging. Each change shows at once. */
export function ColumnsDialog({ page, onClose }: { page: ListPageModel; onClose: () => void }): ReactNode {
  const { say } = page.screen;
  const { columns, layout } = useStore(page.state);
  const listed = (): typeof columns => [...new Set([...page.state.getState().columns, ...page.available])];
  const [order, setOrder] = useState(listed);
  const [opened, setOpened] = useState<readonly ListColumn[]>([]);
  const arrange = (next: typeof columns, shown: typeof columns): void => {
    setOrder(next);
    page.setLayout({
      ...layout,
      paths: next.filter((column) => shown.includes(column)).map(({ path }) => path),
    });
  };
  const reset = (): void => {
    page.setLayout({});
    setOrder(listed());
  };
  function toggle(column: ListColumn): void {
    const shown = columns.includes(column)
      ? columns.filter((other) => other !== column)
      : [...columns, column];
    // A column from another record joins the list after those that are shown.
    const next = order.includes(column)
      ? order
      : order.toSpliced(order.indexOf(columns.at(-1)!) + 1, 0, column);
    arrange(next, shown);
  }
  const box = (column: ListColumn, title: string): ReactNode => (
    <label>
      <input
        type="checkbox"
        checked={columns.includes(column)}
        disabled={columns.includes(column) && columns.length === 1}
        onChange={() => toggle(column)}
      />
      {title}
    </label>
  );
  const opener = (column: ListColumn): ReactNode =>
    column.behind &&
    column.bean.type.kind !== 'list' && (
      <Button
        className="bp-further"
        tone="quiet"
        icon="down"
        label={say('Fields of {name}', { name: column.title })}
        aria-expanded={opened.includes(column)}
        onClick={() =>
          setOpened(
            opened.includes(column) ? opened.filter((other) => other !== column) : [...opened, column],
          )
        }
      />
    );
  const behind = (via: ListColumn): ReactNode =>
    opened.includes(via) && (
      <ul className="bp-columns" aria-label={say('Fields of {name}', { name: via.title })}>
        {via.behind!().map((column) => (
          <li key={column.path}>
            {box(column, column.shortTitle)}
            {opener(column)}
            {behind(column)}
          </li>
        ))}
      </ul>
    );
  const footer = (
    <>
      <Button onClick={reset}>{say('Reset')}</Button>
      <Button tone="primary" onClick={onClose}>
        {say('Done')}
      </Button>
    </>
  );
  return (
    <Modal title={say('Columns')} onCancel={onClose} footer={footer}>
      <ul className="bp-columns">
        {order.map((column, index) => {
          const { path, title: name, bean } = column;
          const isShown = columns.includes(column);
          const swapWith = (other: number): void =>
            arrange(order.with(index, order[other]!).with(other, column), columns);
          return (
            <li key={path}>
              {box(column, name)}
              {!column.via && opener(column)}
              {isShown && <TotalChoice page={page} column={column} />}
              {isShown && (
                <input
                  type="range"
                  min={60}
                  max={600}
                  step={10}
                  aria-label={say('Width of {name}', { name })}
                  value={layout.widths?.[path] ?? columnWidth(bean, name)}
                  onChange={(event) => page.resize(path, event.target.valueAsNumber)}
                />
              )}
              <Button
                tone="quiet"
                icon="ascending"
                label={say('Move {name} up', { name })}
                disabled={index === 0}
                onClick={() => swapWith(index - 1)}
              />
              <Button
                tone="quiet"
                icon="descending"
                label={say('Move {name} down', { name })}
                disabled={index === order.length - 1}
                onClick={() => swapWith(index + 1)}
              />
              {!column.via && behind(column)}
            </li>
          );
        })}
      </ul>
    </Modal>
  );
}
