import { once } from 'node:events';
import jsonServer from 'json-server';
import {
  button,
  cells,
  choose,
  expect,
  heading,
  input,
  link,
  openCase,
  pick,
  remove,
  save,
  scrollToEnd,
  test,
} from './browsing.ts';

test('a react-admin data provider serves as the store, and the UI offers only what it can do', async ({
  page,
}) => {
  const posts = Array.from({ length: 120 }, (_, index) => ({
    id: index + 1,
    title: `Post ${index + 1}`,
    views: index,
    authorId: 1 + (index % 2),
    at: '2024-03-01T04:00:00.000Z',
    extra: 'kept',
  }));
  const router = jsonServer.router({
    posts,
    authors: [
      { id: 1, name: 'Ann' },
      { id: 2, name: 'Bea' },
    ],
  });
  const server = jsonServer
    .create()
    .use(jsonServer.defaults({ logger: false }), router)
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stored = (id) => router.db.get('posts').find({ id }).value();
  try {
    await page.addInitScript(`window.backEnd = 'http://127.0.0.1:${server.address().port}'`);
    await openCase(page, 'provider', '/Post?sort=-views');
    await expect(page.getByText('120 records', { exact: true })).toBeVisible();
    await scrollToEnd(page);
    await expect(cells(page, 'title').last()).toHaveText('Post 1');
    await expect(page.getByRole('columnheader', { name: 'Author' }).getByRole('button')).toHaveCount(0);
    await button(page, 'Filter').click();
    await expect(page.getByRole('group', { name: 'Filter' }).getByRole('button')).toHaveText([
      'Id',
      'Views',
      'Author',
      'At',
    ]);
    await openCase(page, 'provider', '/Post?author.in=2&views.gte=100&q=11');
    await expect(cells(page, 'title')).toHaveText(
      ['Post 118', 'Post 120', 'Post 116', 'Post 114', 'Post 112', 'Post 110'].toSorted(),
    );

    await link(page, 'Post 110').click();
    await pick(page, input(page, 'author'), 'Ann');
    await save(page);
    expect(stored(110)).toEqual({ ...posts[109], authorId: 1, extra: 'kept' });
    await expect(button(page, 'Undo')).toBeHidden();
    await choose(page, 'More', 'Duplicate');
    await expect(heading(page)).toHaveText('New Post');
    await save(page);
    await expect(page).toHaveURL(/Post\/121$/);
    expect(stored(121)).toMatchObject({ title: 'Post 110', at: '2024-03-01T04:00:00.000Z' });
    await remove(page);
    await expect.poll(() => stored(121)).toBeUndefined();
  } finally {
    await page.close();
    server.close();
  }
});
