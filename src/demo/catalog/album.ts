import { Action, ColumnOrder, Entity, Inject, Property, Repositories } from 'beanpath';
import * as z from 'zod/mini';
import { required } from '../contact.ts';
import { writers } from '../roles.ts';
import type { Artist } from './artist.ts';
import { Track } from './track.ts';

@Entity({ write: writers })
@ColumnOrder('id', 'title', 'artist')
export class Album {
  @Inject(Repositories) private repositories!: Repositories;

  id?: number;
  @Property(required) title = '';
  artist!: Artist;
  @Property({ widget: 'image', maxSize: 1_000_000 }) cover?: File;

  /** Gives every track of the album the same price. */
  @Action({ parameters: { pricePerTrack: z.number().check(z.positive()) } })
  async reprice(pricePerTrack: number): Promise<string> {
    const tracks = await this.repositories.for(Track).find({ filter: { album: this } });
    for (const track of tracks) track.unitPrice = pricePerTrack;
    return `Repriced ${tracks.length} tracks`;
  }

  hideReprice(): boolean {
    return this.id === undefined;
  }
}
