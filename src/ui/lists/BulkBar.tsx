import { type ReactNode, useInsertionEffect } from 'react';
import { useStore } from 'zustand';
import { isEditable } from '../../app/cells/columns.ts';
import {
  actOnSelected,
  deleteSelected,
  editSelected,
  selectedCount,
  selectedText,
} from '../../app/lists/bulk.ts';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { lacksWriteRole } from '../../model/rules/permissions.ts';
import { Button } from '../controls/Button.tsx';
import { Menu } from '../controls/Menu.tsx';
import { addToolStyles } from '../controls/tool-styles.ts';

/** What can be done with the selected records. It floats over the list, so that no row moves when it appears. */
export function BulkBar({ page }: { page: ListPageModel }): ReactNode {
  const { say, fail, runtime } = page.screen;
  useInsertionEffect(addToolStyles, []);
  useStore(page.state, (state) => state.selection);
  const total = useStore(page.records.state, (state) => state.total ?? 0);
  const isEstimate = useStore(page.records.state, (state) => state.isEstimate);
  const count = selectedCount(page);
  const menu = (label: string, columns: ListColumn[], run: typeof editSelected): ReactNode =>
    columns.length > 0 && (
      <Menu label={label}>
        {columns.map((column) => (
          <Button key={column.path} onClick={() => void run(page, column).catch(fail)}>
            {column.title}
          </Button>
        ))}
      </Menu>
    );
  return (
    <div className="bp-bulk" role="group" aria-label={say('Selected records')}>
      <b role="status">{selectedText(page)}</b>
      {count < total && (
        <Button tone="quiet" onClick={() => page.selectAll(true)}>
          {isEstimate ? say('Select all that match') : say('Select all {count}', { count: total })}
        </Button>
      )}
      {menu(
        say('Actions'),
        page.available.filter(({ bean }) => bean.role === 'action' && bean.enabled),
        actOnSelected,
      )}
      {menu(
        say('Edit'),
        page.available.filter(({ bean }) => isEditable(bean)),
        editSelected,
      )}
      {!lacksWriteRole(page.entity.shape, 'delete', runtime.language) && (
        <Button tone="danger" onClick={() => void deleteSelected(page).catch(fail)}>
          {say('Delete')}
        </Button>
      )}
      <Button
        tone="quiet"
        icon="close"
        label={say('Clear the selection')}
        onClick={() => page.selectAll(false)}
      />
    </div>
  );
}
