import { rowsToPrint } from '../files/export/list-files.ts';
import { recordsText } from '../lists/count-text.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import { chosenTotals, totalTitles } from '../totals/chosen-totals.ts';
import { askTotals, type TotalTexts } from '../totals/totals.ts';
import { findGroups, groupingOf, inGroup } from './find-groups.ts';

export interface ListToPrint {
  /** One for each group, or one without a heading. */
  sections: { heading?: string; rows: string[][]; totals?: string[] }[];
  totals?: string[];
}

/** All rows of a list as text, with its groups and totals. Undefined where the user has cancelled, or was refused. */
export async function listToPrint(page: ListPageModel): Promise<ListToPrint | undefined> {
  const { screen, entity } = page;
  const { query } = page.records;
  const { view, columns } = page.state.getState();
  const column = view.arrangement?.kind === 'group' ? view.arrangement.column : undefined;
  const groups = column && (await findGroups(screen, entity, query, column));
  const rows = await rowsToPrint(page, column && groups!.map((group) => inGroup(query, column, group)));
  if (!rows) return undefined;
  const chosen = chosenTotals(page);
  const [whole, parts] = await Promise.all([
    askTotals(screen, { entity, query }, chosen),
    column && askTotals(screen, { entity, query, by: groupingOf(column) }, chosen),
  ]);
  function cellsOf(texts: TotalTexts): string[] | undefined {
    if (chosen.length === 0) return undefined;
    return columns
      .filter(({ bean }) => bean.role === 'property')
      .map((each) => {
        const total = chosen.find((one) => one.column === each);
        const text = texts[each.path]?.text;
        return total && text ? `${screen.say(totalTitles[total.kind])} ${text}` : '';
      });
  }
  const sections = groups?.map(({ id, label }, index) => ({
    heading: `${label} · ${recordsText(screen, rows[index]!.length)}`,
    rows: rows[index]!,
    totals: cellsOf(parts!(id)),
  }));
  return { sections: sections ?? [{ rows: rows[0]! }], totals: cellsOf(whole('')) };
}
