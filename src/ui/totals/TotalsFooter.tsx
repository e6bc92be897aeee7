import { memo, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { canTotal, chooseTotal, type TotalKind, totalTitles } from '../../app/totals/chosen-totals.ts';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Menu } from '../controls/Menu.tsx';
import { addToolStyles } from '../controls/tool-styles.ts';
import { addStyles } from '../screen/styles.ts';
import { useTotals } from './use-totals.ts';
import styles from './totals.css?inline';

addToolStyles();
addStyles(styles);

const choices = Object.entries({ ...totalTitles, none: 'None' }) as [TotalKind | 'none', string][];

interface TotalsFooterProps {
  page: ListPageModel;
  /** Its `aria-rowindex`. */
  index: number;
  /** The rows have come, so that the totals cannot hold them up. */
  isReady: boolean;
}

/** The totals of all matching rows. Each is a menu of the others. */
export const TotalsFooter = memo(function TotalsFooter({
  page,
  index,
  isReady,
}: TotalsFooterProps): ReactNode {
  const { say } = page.screen;
  const columns = useStore(page.state, (state) => state.columns);
  const { totals, textsOf } = useTotals(page, isReady);
  const texts = textsOf?.('');
  if (!columns.some((column) => canTotal(page, column))) return null;
  return (
    <tfoot className="bp-totals" part="totals" aria-busy={!texts}>
      <tr aria-rowindex={index}>
        <td className="bp-narrow" />
        {columns.map((column) => {
          const { path } = column;
          if (!canTotal(page, column)) return <td key={path} />;
          const kind = totals.find((total) => total.column === column)?.kind;
          const { text, failure } = texts?.[path] ?? {};
          return (
            <td
              key={path}
              data-path={path}
              data-numeric
              data-title={column.title}
              data-total={kind && say(totalTitles[kind])}
              title={failure ?? text}
            >
              <Menu label={kind ? (failure ? say('Not available') : (text ?? '…')) : say('Add a total')}>
                {failure && <p>{failure}</p>}
                {choices.map(([choice, name]) => (
                  <Button
                    key={choice}
                    aria-pressed={choice === (kind ?? 'none')}
                    onClick={() => chooseTotal(page, path, choice)}
                  >
                    {say(name)}
                    {choice === (kind ?? 'none') && <Icon name="check" />}
                  </Button>
                ))}
              </Menu>
            </td>
          );
        })}
      </tr>
    </tfoot>
  );
});
