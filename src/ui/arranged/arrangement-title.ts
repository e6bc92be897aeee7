import type { Arrangement } from '../../app/lists/list-criteria.ts';
import type { Screen } from '../../app/screen/screen.ts';

const texts: Record<Arrangement['kind'], string> = {
  group: 'Grouped by {name}',
  board: 'Board by {name}',
  calendar: 'Calendar by {name}',
  tree: 'Tree by {name}',
};

export const arrangementTitle = ({ say }: Screen, arrangement: Arrangement | undefined): string =>
  arrangement ? say(texts[arrangement.kind], { name: arrangement.column.title }) : say('Table');
