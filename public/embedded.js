const { Action, createApp, decorate, Entity, mount, Property, z } = beanpath;

class Booking {
  name = '';
  guests = 2;
  board = 'breakfast';
  confirm(note) {
    return `Booked for ${this.guests}: ${note}`;
  }
}
decorate(Booking, {
  guests: [Property(z.int().min(1))],
  board: [Property(z.enum(['none', 'breakfast', 'halfBoard', 'fullBoard']))],
  confirm: [Action({ primary: true, parameters: { note: z.string() } })],
});

const booking = new Booking();
const panel = mount('#booking', { object: booking });
document.querySelector('#add-guest').addEventListener('click', () => {
  booking.guests++;
  panel.refresh();
});

class Room {
  name = '';
  beds = 1;
}
decorate(Room, {}, [Entity()]);

const seed = () => ['Garden', 'Tower', 'Attic'].map((name) => Object.assign(new Room(), { name }));
document.querySelector('beanpath-panel').app = createApp({ entities: [Room], seed });

for (const type of ['change', 'save', 'delete', 'action', 'navigate', 'error']) {
  document.addEventListener(`beanpath:${type}`, ({ detail }) => {
    const textContent = `${type} ${detail.path ?? detail.location ?? detail.entity ?? detail.message}`;
    document.querySelector('#events').append(Object.assign(document.createElement('li'), { textContent }));
  });
}
