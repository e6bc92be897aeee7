import { createApp } from 'beanpath';
import { expect, test } from 'vitest';
import { MediaType, Playlist, Track } from '../domain.ts';
import { catalog } from './module.ts';

test('a deleted track leaves its playlists', async () => {
  const mediaType = Object.assign(new MediaType(), { name: 'FLAC' });
  const tracks = ['First', 'Second'].map((name) => Object.assign(new Track(), { name, mediaType }));
  const seed = () => [...tracks, Object.assign(new Playlist(), { name: 'Both', tracks })];
  const app = createApp({ modules: [catalog], seed });
  await app.repository(Track).remove(await app.repository(Track).get(1));
  const playlist = await app.repository(Playlist).get(1);
  expect(playlist.tracks.map(({ name }) => name)).toEqual(['Second']);
  await app.stop();
});
