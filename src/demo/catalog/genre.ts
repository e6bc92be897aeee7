import { Entity, Inject, Property, Repositories } from 'beanpath';
import { required } from '../contact.ts';
import { writers } from '../roles.ts';

@Entity({ icon: 'tag', write: writers })
export class Genre {
  @Inject(Repositories) private repositories!: Repositories;

  id?: number;
  @Property(required) name = '';

  async validateName(name: string): Promise<true | string> {
    const namesakes = await this.repositories.for(Genre).find({ filter: { name } });
    return namesakes.every((other) => other.id === this.id) || 'There is a genre of this name already';
  }
}
