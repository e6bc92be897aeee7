import { Entity } from 'beanpath';

@Entity()
export class Product {
  id?: number;
  name = '';
  city = '';
  price = 0;
  stock = 0;
}

export class Line {
  name = '';
  quantity = 1;
}

@Entity()
export class Order {
  id?: number;
  lines: Line[] = [];

  get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity, 0);
  }
}
