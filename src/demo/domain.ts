import { defineModule } from 'beanpath';
import { catalog } from './catalog/module.ts';
import { sales } from './sales/module.ts';
import { staff } from './staff/module.ts';

export { Album } from './catalog/album.ts';
export { Artist } from './catalog/artist.ts';
export { Genre } from './catalog/genre.ts';
export { MediaType } from './catalog/media-type.ts';
export { Playlist } from './catalog/playlist.ts';
export { Track } from './catalog/track.ts';
export { Customer } from './sales/customer.ts';
export { Invoice } from './sales/invoice.ts';
export { Overview as home } from './overview.ts';
export { Employee } from './staff/employee.ts';

export const title = 'Music Store';

export const translations = { de: async () => (await import('./german.ts')).german };

export const seed = async (): Promise<object[]> => (await import('./seed.ts')).seed();

export default defineModule({ name: 'musicStore', imports: [catalog, staff, sales] });
