import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { release } from 'node:os';

interface Entry {
  from: string;
  to: string;
  state: string;
  user: number;
}

const [established, listening] = ['01', '0A'];

/** The sockets of this machine, where the system lists them. Under WSL, those of the browser are not among them. */
async function sockets(): Promise<Entry[]> {
  if (process.platform !== 'linux' || /microsoft/i.test(release())) return [];
  const tables = await Promise.all(
    ['tcp', 'tcp6'].map((name) => readFile(`/proc/net/${name}`, 'utf8').catch(() => '')),
  );
  return tables
    .flatMap((table) => table.trim().split('\n').slice(1))
    .map((line) => line.trim().split(/\s+/))
    .map((cells) => ({ from: cells[1]!, to: cells[2]!, state: cells[3]!, user: Number(cells[7]) }));
}

/** An IPv4 address as the list has it, also at the end of an IPv6 one. */
function listed(address = '', port = 0): string {
  const number = new Uint32Array(Uint8Array.from(address.split('.'), Number).buffer)[0]!;
  return `${number.toString(16).padStart(8, '0')}:${port.toString(16).padStart(4, '0')}`.toUpperCase();
}

async function lookUp({ localAddress, localPort, remoteAddress, remotePort }: Socket): Promise<boolean> {
  // A socket that has closed has no address.
  if (!localAddress || !remoteAddress) return false;
  const [here, there] = [listed(localAddress, localPort), listed(remoteAddress, remotePort)];
  // The list is read in pieces, and can miss a socket while others come and go.
  for (let tries = 0; tries < 3; tries++) {
    const all = await sockets();
    if (!all.some(({ state }) => state === listening)) return true;
    // A closed socket is listed as root's, so only an open one counts.
    const peer = all.find(
      ({ from, to, state }) => from.endsWith(there) && to.endsWith(here) && state === established,
    );
    if (peer) return peer.user === 0 || peer.user === process.getuid!();
  }
  return false;
}

const known = new WeakMap<Socket, Promise<boolean>>();

/** Whether a connection over loopback comes from this process's user, or from root. True where the system does not tell. */
export function isOwnConnection(socket: Socket): Promise<boolean> {
  if (!known.has(socket)) known.set(socket, lookUp(socket));
  return known.get(socket)!;
}
