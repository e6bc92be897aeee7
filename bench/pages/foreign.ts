import { Entity } from 'beanpath';

/** As `beanpath pull` writes it. */
@Entity({ table: 'product' })
export class Product {
  id?: number;
  name!: string;
  city!: string;
  price!: number;
  stock!: number;
}
