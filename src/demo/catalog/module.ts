import { defineModule } from 'beanpath';
import { Album } from './album.ts';
import { Artist } from './artist.ts';
import { Genre } from './genre.ts';
import { MediaType } from './media-type.ts';
import { Playlist } from './playlist.ts';
import { Track } from './track.ts';

export const catalog = defineModule({
  name: 'catalog',
  entities: [Track, Album, Artist, Playlist, Genre, MediaType],
});
