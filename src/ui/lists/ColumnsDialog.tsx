import { type ReactNode, useState } from 'react';
import { useStore } from 'zustand';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { Button } from '../controls/Button.tsx';
import { Modal } from '../dialogs/Modal.tsx';
import { columnWidth } from './column-width.ts';

/** Chooses, orders and sizes columns without any dragging. Each change shows at once. */
export function ColumnsDialog({ page, onClose }: { page: ListPageModel; onClose: () => void }): ReactNode {
  const { say } = page.screen;
  const { columns, layout } = useStore(page.state);
  const listed = (): typeof columns => [...new Set([...page.state.getState().columns, ...page.available])];
  const [order, setOrder] = useState(listed);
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
              <label>
                <input
                  type="checkbox"
                  checked={isShown}
                  disabled={isShown && columns.length === 1}
                  onChange={() =>
                    arrange(
                      order,
                      isShown ? columns.filter((other) => other !== column) : [...columns, column],
                    )
                  }
                />
                {name}
              </label>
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
            </li>
          );
        })}
      </ul>
    </Modal>
  );
}
