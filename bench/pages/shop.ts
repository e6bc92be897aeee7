import { Entity } from 'beanpath';

@Entity()
export class Product {
  id = 0;
  name = '';
  stock = 1_000_000;
}

@Entity()
export class Order {
  id = 0;
  product!: Product;

  ship(): void {
    this.product.stock--;
  }
}
