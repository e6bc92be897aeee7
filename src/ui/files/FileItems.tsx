import type { ReactNode } from 'react';
import { canBackUp, downloadBackup, exportList, restoreBackup } from '../../app/files/export/list-files.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { lacksWriteRole } from '../../model/rules/permissions.ts';
import { Button } from '../controls/Button.tsx';
import { MenuPopup } from '../controls/Menu.tsx';
import { useCreationDenial } from '../use-denial.ts';
import { pickFile } from './FileButton.tsx';

export function FileItems({ page }: { page: ListPageModel }): ReactNode {
  const { screen, entity } = page;
  const { say, fail } = screen;
  const mayCreate = !useCreationDenial(entity.shape);
  const mayImport = mayCreate || !lacksWriteRole(entity.shape, 'edit', screen.runtime.language);
  return (
    <MenuPopup>
      {mayImport && <Button onClick={() => screen.open({ type: 'import', entity })}>{say('Import')}</Button>}
      <Button onClick={() => exportList(page)}>{say('Export')}</Button>
      <Button onClick={() => page.state.setState({ isPrinting: true })}>{say('Print')}</Button>
      {canBackUp(screen) && (
        <>
          <hr />
          <Button onClick={() => void downloadBackup(screen).catch(fail)}>{say('Back up all data')}</Button>
          <Button onClick={() => pickFile('.json', (file) => void restoreBackup(screen, file).catch(fail))}>
            {say('Restore a backup')}
          </Button>
        </>
      )}
    </MenuPopup>
  );
}
