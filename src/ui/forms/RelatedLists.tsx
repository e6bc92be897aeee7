import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { defaultColumns } from '../../app/cells/columns.ts';
import type { Draft } from '../../app/forms/draft.ts';
import { roughly } from '../../app/lists/count-text.ts';
import { availableColumns, linkColumn } from '../../app/lists/list-columns.ts';
import { type Relation, relationOf, relationsOf } from '../../app/lists/related.ts';
import { rowAt, RowPager } from '../../app/lists/row-pager.ts';
import { routeText } from '../../app/screen/routes.ts';
import { declaredSort } from '../../app/work/declared-sort.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { useScreen } from '../contexts.ts';
import { Guarded } from '../controls/Guarded.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Link } from '../controls/Link.tsx';
import { Pager, rowsPerPage } from '../controls/PagedTable.tsx';
import { isNumeric } from '../controls/Value.tsx';
import { Section, SectionNote } from '../elements/Section.tsx';
import { useElementState, useForm, useFormStatus } from '../form-context.ts';
import { useColumnWidths } from '../grid/use-column-widths.ts';
import { ListCell } from '../lists/ListCell.tsx';
import { useCreationDenial } from '../use-denial.ts';

interface RelatedListProps {
  relation: Relation;
  /** Undefined for a new record, to which nothing refers. */
  of: Key | undefined;
  /** The path of its element, where it has one. */
  at?: string;
  bare?: boolean;
  /** Beside the title. */
  note?: ReactNode;
}

function RelatedList({
  relation: { entity, path, title, canAdd },
  of,
  at,
  bare,
  note,
}: RelatedListProps): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const columns = useMemo(() => {
    const available = availableColumns(entity, runtime).filter(
      (column) => column.path !== path && column.bean.role !== 'action',
    );
    return defaultColumns(entity, undefined).flatMap((name) =>
      available.filter((column) => column.path === name),
    );
  }, [entity, path, runtime]);
  const [list] = useState(
    () =>
      new RowPager(
        screen,
        entity,
        { filter: { [path]: { in: of === undefined ? [] : [of] } }, sort: declaredSort(entity, runtime) },
        columns.map((column) => column.path),
      ),
  );
  useEffect(() => list.connect(), [list]);
  const state = useStore(list.state);
  const total = state.total ?? 0;
  const { widths, minWidth } = useColumnWidths(columns, state.pages.get(0));
  const [place] = useState(screen.place);
  const name = `${entity.name}.${path}`;
  const [wanted, setOffset] = useState(place[name] ?? 0);
  const offset = Math.min(wanted, Math.max(0, Math.ceil(total / rowsPerPage) - 1) * rowsPerPage);
  useEffect(() => list.show(offset, offset + rowsPerPage), [list, offset]);
  const denial = useCreationDenial(entity.shape);
  const link = linkColumn(entity, columns);
  const rows = Array.from({ length: rowsPerPage }, (_, index) => rowAt(state, offset + index)).filter(
    (row) => row !== undefined,
  );
  const location = (params: Record<string, string>): string =>
    routeText({ page: entity.name, params: new URLSearchParams(params) });
  return (
    <section
      className="bp-card bp-section bp-related"
      part="card"
      aria-label={title}
      data-related={name}
      data-path={at}
    >
      <div className="bp-section-head">
        {!bare && <h2>{title}</h2>}
        <span className="bp-count">
          {state.isEstimate
            ? say('About {count}', { count: roughly(total) })
            : state.total?.toLocaleString(runtime.language.locale)}
        </span>
        {note}
        <div className="bp-actions">
          {of !== undefined && total > 0 && (
            <Link className="bp-button" data-tone="quiet" to={location({ [`${path}.in`]: keyText(of) })}>
              {say('Open as list')}
            </Link>
          )}
          {of !== undefined && canAdd && (
            <Guarded denial={denial} label={say('Add')} icon="plus">
              <Link className="bp-button" to={location({ new: '', [path]: keyText(of) })}>
                <Icon name="plus" />
                {say('Add')}
              </Link>
            </Guarded>
          )}
        </div>
      </div>
      {state.error && <p className="bp-error">{state.error}</p>}
      {state.total === 0 && <p className="bp-empty">{say('Nothing here yet')}</p>}
      <div className="bp-scroller" hidden={total === 0}>
        <table
          className="bp-table"
          part="table"
          aria-label={title}
          data-pinned
          style={{ minWidth: link ? minWidth : minWidth + 160 }}
        >
          <thead>
            <tr>
              {columns.map((column, position) => (
                <th
                  key={column.path}
                  scope="col"
                  data-numeric={isNumeric(column.bean) || undefined}
                  style={{
                    width: widths[position],
                  }}
                >
                  {column.title}
                </th>
              ))}
              {!link && (
                <th scope="col" style={{ width: 160 }}>
                  {say('Record')}
                </th>
              )}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              // Rows of a table without a key may be alike.
              <tr key={offset + index}>
                {columns.map((column) => (
                  <td key={column.path} data-numeric={isNumeric(column.bean) || undefined}>
                    <ListCell
                      row={row}
                      column={column}
                      location={column === link ? screen.locationOf(entity, row.key) : undefined}
                    />
                  </td>
                ))}
                {!link && (
                  <td>
                    <Link to={screen.locationOf(entity, row.key)}>{row.label}</Link>
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager
        offset={offset}
        total={total}
        isEstimate={state.isEstimate}
        onChange={(next) => {
          place[name] = next;
          setOffset(next);
        }}
      />
    </section>
  );
}

/** The related list of an `@Inverse` member, in that member's place. A disabled one offers no Add. */
export function InverseList({ bean, bare }: { bean: Bean; bare?: boolean }): ReactNode {
  const { runtime } = useScreen();
  const { session } = useForm().work;
  const state = useElementState(bean);
  const key = useFormStatus(() => bean.owner && session.originOf(bean.owner)?.key);
  const relation = useMemo(() => relationOf(bean, runtime), [bean, runtime]);
  if (!state.visible || state.failure) return <Section bean={bean} state={state} bare={bare} />;
  return (
    <RelatedList
      key={key === undefined ? '' : keyText(key)}
      relation={{ ...relation, title: state.title, canAdd: relation.canAdd && state.enabled }}
      of={key}
      at={bean.path}
      bare={bare}
      note={<SectionNote state={state} />}
    />
  );
}

/** The records that refer to a stored one, by the reference that they hold it in. */
export function RelatedLists({ draft }: { draft: Draft }): ReactNode {
  const { runtime } = useScreen();
  const key = useFormStatus(() => draft.key);
  const relations = useMemo(() => relationsOf(draft.entity, runtime, draft.root.shape), [draft, runtime]);
  return (
    key !== undefined &&
    relations.map((relation) => (
      <RelatedList key={`${relation.entity.name}.${relation.path}`} relation={relation} of={key} />
    ))
  );
}
