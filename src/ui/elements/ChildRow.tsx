import { memo, type ReactNode } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelOf } from '../../model/elements/labels.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Link } from '../controls/Link.tsx';
import { isNumeric, Value } from '../controls/Value.tsx';
import { useElementState, useForm } from '../form-context.ts';
import { type MoveRow, RowHandle } from '../records/RowHandle.tsx';
import { ActionButton } from './ActionButton.tsx';
import { useFocusOnAttention, useReveal } from './attention.ts';
import { Property } from './Property.tsx';
import { RecordAction } from './RecordAction.tsx';
import { isSection } from './Section.tsx';

/** A cell that is only read, since its row is a record of its own or a choice. */
function ReadCell({ bean, link }: { bean: Bean; link: string | undefined }): ReactNode {
  const { value, failure } = useElementState(bean);
  if (failure) return <span className="bp-error">{failure}</span>;
  return (
    <span data-path={bean.path}>
      {link ? (
        <Link to={link}>{textOf(bean, value) || bean.parent!.title}</Link>
      ) : (
        <Value bean={bean} value={value} />
      )}
    </span>
  );
}

/** A part or table within a row is too large for a cell, so it opens in a dialog. */
function NestedCell({ bean }: { bean: Bean }): ReactNode {
  const screen = useScreen();
  const form = useForm();
  const { visible, value, title } = useElementState(bean);
  const open = (): void => void screen.open({ type: 'element', form, bean });
  useReveal(
    bean,
    () =>
      screen.state.getState().dialogs.some((dialog) => 'bean' in dialog && dialog.bean === bean) || open(),
  );
  return (
    visible && (
      <Button data-path={bean.path} aria-label={screen.say('Open {name}', { name: title })} onClick={open}>
        {textOf(bean, value) || '…'}
      </Button>
    )
  );
}

interface ChildRowProps {
  bean: Bean;
  index: number;
  columns: readonly Bean[];
  isEditable: boolean;
  /** Undefined where the table has no selection column. */
  ticked: boolean | undefined;
  canRemove: boolean;
  /** Undefined where the rows cannot be reordered. */
  onMove: MoveRow | undefined;
  onToggle: (row: object, index: number) => void;
}

export const ChildRow = memo(function ChildRow({
  bean,
  index,
  columns,
  isEditable,
  ticked,
  canRemove,
  onMove,
  onToggle,
}: ChildRowProps): ReactNode {
  const screen = useScreen();
  const state = useElementState(bean);
  const { error } = state;
  const wrapper = useFocusOnAttention<HTMLTableRowElement>(state);
  const row = bean.object!;
  const link = screen.router && screen.locationOfRecord(row);
  const linkColumn =
    columns.find(({ role, member }) => role !== 'action' && member.type.kind === 'string') ?? columns[0];

  const cellFor = (column: Bean): ReactNode => {
    const cell = bean.branch.find((child) => child.name === column.name);
    if (!cell) return null;
    if (cell.role === 'action')
      return entityOf(row) ? <RecordAction record={row} name={cell.name} /> : <ActionButton bean={cell} />;
    if (!isEditable) return <ReadCell bean={cell} link={column === linkColumn ? link : undefined} />;
    return isSection(cell) ? <NestedCell bean={cell} /> : <Property bean={cell} inCell />;
  };
  const remove = (): void => {
    // The button is about to go, and would take the focus with it.
    wrapper.current?.closest<HTMLElement>('.bp-scroller')?.focus({ preventScroll: true });
    onToggle(row, index);
  };
  return (
    <>
      <tr ref={wrapper} aria-rowindex={index + 2} data-read={!isEditable || undefined}>
        {onMove && (
          <td className="bp-narrow bp-handle-cell">
            <RowHandle index={index} onMove={onMove} />
          </td>
        )}
        {ticked !== undefined && (
          <td className="bp-narrow">
            <input
              type="checkbox"
              aria-label={labelOf(row, bean.tree.language)}
              checked={ticked}
              onChange={() => onToggle(row, index)}
            />
          </td>
        )}
        {columns.map((column) => (
          <td key={column.name} data-numeric={isNumeric(column) || undefined}>
            {cellFor(column)}
          </td>
        ))}
        {canRemove && (
          <td className="bp-narrow">
            <Button
              tone="quiet"
              icon="close"
              label={screen.say('Remove row {number}', { number: index + 1 })}
              onClick={remove}
            />
          </td>
        )}
      </tr>
      {error && (
        <tr>
          <td colSpan={columns.length + (onMove ? 2 : 1)}>
            <p className="bp-error" role="alert">
              {error}
            </p>
          </td>
        </tr>
      )}
    </>
  );
});
