import type { Start } from '../scene/start.js';
import { byId } from './dom.js';
import { Explorer } from './explorer.js';

new Explorer(JSON.parse(byId('start').textContent) as Start);
