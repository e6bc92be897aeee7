import { ObjectView } from 'beanpath/react';
import { render } from './stage.js';

const forms = import.meta.glob('../.build/forms/*.ts');

window.prepare = async (count) => {
  const { Form } = await forms[`../.build/forms/${count}.ts`]();
  window.show = () => {
    const object = new Form();
    window.valueAt = (name) => object[name];
    render(<ObjectView object={object} />);
  };
};
