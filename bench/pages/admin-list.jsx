import fakeDataProvider from 'ra-data-fakerest';
import { Admin, DataTable, List, Resource, SearchInput } from 'react-admin';
import { render } from './stage.js';

const filters = [<SearchInput key="q" source="q" alwaysOn />];

// Its default wait of 500 ms after typing would be no measure of its speed.
const Products = () => (
  <List filters={filters} debounce={0} perPage={25}>
    <DataTable>
      {['id', 'name', 'city', 'price', 'stock'].map((source) => (
        <DataTable.Col key={source} source={source} />
      ))}
    </DataTable>
  </List>
);

window.prepare = (rows) => {
  const dataProvider = fakeDataProvider({ products: rows }, false, 0);
  window.show = () =>
    render(
      <Admin dataProvider={dataProvider} disableTelemetry>
        <Resource name="products" list={Products} />
      </Admin>,
    );
};

window.parts = {
  name: 'td.column-name',
  sort: 'th [data-field=name]',
  search: 'input[name=q]',
  isCollated: false,
};
