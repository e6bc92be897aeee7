import { Entity } from 'beanpath';
import { describe, expect, onTestFinished, test } from 'vitest';
import { browserStore, startServer } from '../../server/fixtures/test-server.ts';
import { onEachBackend } from '../fixtures/backends.ts';
import { openScreen, startApp } from '../fixtures/headless.ts';
import { make } from '../fixtures/props.ts';
import { tops } from './tree-lines.ts';
import { TreeModel } from './tree-model.ts';

@Entity({ rows: (user) => (user.roles.includes('junior') ? { name: { not: 'Tea' } } : undefined) })
class Topic {
  id?: number;
  name = '';
  parent?: Topic;
}

/** Topics with the keys 1, 2 and so on, from their names and the keys of their parents. */
function domainOf(...topics) {
  function seed() {
    const made = topics.map(([name], index) => make(Topic, { id: index + 1, name }));
    for (const [index, [, parent]] of topics.entries()) made[index].parent = made[parent - 1];
    return made;
  }
  return { entities: [Topic], seed };
}

const drinks = domainOf(['Drinks'], ['Tea', 1], ['Green', 2], ['Coffee', 1], ['Cups']);

/** `lines` indents each by its level, marks a closed node with a plus, and puts one that only leads to a match in brackets. */
async function openTree(screen) {
  const list = await screen.openList('/Topic?tree=parent');
  const tree = new TreeModel(list.model, list.model.state.getState().view.arrangement.column);
  onTestFinished(tree.connect());
  await tree.reload();
  const textOf = ({ row, isContext, isOpen }) =>
    (isContext ? `(${row.label})` : row.label) + (isOpen === false ? '+' : '');
  function lines() {
    const { lines: shown, error } = tree.state.getState();
    return (
      error ??
      shown.map(({ level, node, left }) => ' '.repeat(level - 1) + (node ? textOf(node) : `${left} more`))
    );
  }
  return { list, tree, lines };
}

const patiently = (read) => expect.poll(read, { timeout: 10_000, interval: 10 });

describe.each(onEachBackend)('%s', (_, open) => {
  test('a node moves below another and to the top, which can be undone', async () => {
    const { screen } = await open(drinks);
    const { tree, lines } = await openTree(screen);
    expect(lines()).toEqual(['Drinks+', 'Cups']);
    await tree.setOpen('1', true);
    expect(lines()).toEqual(['Drinks', ' Tea+', ' Coffee', 'Cups']);
    const moved = ['Drinks', ' Coffee', 'Cups', ' Tea+'];
    const moving = tree.lift('2')('5');
    expect(lines()).toEqual(moved);
    await moving;
    expect(lines()).toEqual(moved);
    await tree.lift('2')(tops.roots);
    expect(lines()).toEqual(['Drinks', ' Coffee', 'Tea+', 'Cups']);
    expect(screen.undoable).toBe('Moved Tea to Top level');
    await screen.undo();
    await patiently(lines).toEqual(moved);
  });

  test('a move below the node itself is refused', async () => {
    const { screen, all } = await open(drinks);
    const { tree, lines } = await openTree(screen);
    await tree.setOpen('1', true);
    await tree.setOpen('2', true);
    const before = lines();
    const moving = tree.lift('1')('3');
    expect(lines()).toEqual(before);
    expect(await moving).toBe(false);
    expect([lines(), screen.toasts]).toEqual([
      before,
      ['Drinks was not moved. It cannot be put below itself.'],
    ]);
    expect((await all(Topic))[0].parent).toBeUndefined();
  });

  test('a search shows its matches below their ancestors, and the tree is as it was afterwards', async () => {
    const { screen } = await open(drinks);
    const { list, lines } = await openTree(screen);
    list.search('green');
    await patiently(lines).toEqual(['(Drinks)', ' (Tea)', '  Green']);
    list.search('');
    await patiently(lines).toEqual(['Drinks+', 'Cups']);
  });

  test('many children come a page at a time', async () => {
    const { screen } = await open(
      domainOf(['Root'], ...Array.from({ length: 120 }, (_, index) => [`No ${index}`, 1])),
    );
    const { tree, lines } = await openTree(screen);
    await tree.setOpen('1', true);
    expect(lines().slice(50)).toEqual([' No 49', ' 70 more']);
    await tree.showMore('1');
    await tree.showMore('1');
    expect(lines().slice(119)).toEqual([' No 118', ' No 119']);
  });

  test('a stored circle is shown once, can be searched, and a move mends it', async () => {
    const { screen } = await open(domainOf(['Egg', 2], ['Hen', 1], ['Chick', 2], ['Self', 4], ['Farm']));
    const { list, tree, lines } = await openTree(screen);
    await tree.setOpen('1', true);
    await tree.setOpen('2', true);
    await tree.setOpen('4', true);
    expect(lines()).toEqual(['Farm', 'Egg', ' Hen', '  Chick', 'Self']);
    list.search('chick');
    await patiently(lines).toEqual(['(Egg)', ' (Hen)', '  Chick']);
    list.search('');
    await patiently(lines).toContain('Farm');
    expect(await tree.lift('5')('3')).toBe(true);
    await tree.lift('2')(tops.roots);
    expect(lines()).toEqual(['Hen', ' Egg', ' Chick', '  Farm', 'Self']);
  });
});

test('a record whose parent is hidden from the user is at the top', async () => {
  const { server } = await startServer(drinks);
  const screen = openScreen(
    await startApp({ entities: [Topic], store: browserStore(server, 'jo', 'junior') }),
  );
  const { list, tree, lines } = await openTree(screen);
  await tree.setOpen('1', true);
  expect(lines()).toEqual(['Drinks', ' Coffee', 'Cups', 'Green']);
  expect(await tree.lift('5')('3')).toBe(true);
  list.search('cups');
  await patiently(lines).toEqual(['(Green)', ' Cups']);
});
