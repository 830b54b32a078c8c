/** A node on the map: a button that is dragged by any pointer, or moved by the arrow keys. */
import { rounded } from '../../../math/rounding.js';
import type { MapNode, Point } from '../../scene/nodes.js';
import { html, type Kept, setText, svg } from '../dom.js';
import { capitalised } from '../words.js';
import type { Box } from '../../../report/draw/svg.js';
import type { View } from './view.js';

export interface Marked extends MapNode {
  view: View;
  selected: boolean;
  nameBox: Box;
  /** What it received in the block that is shown. */
  reading?: { text: string; leaks?: boolean };
}

export interface NodeActions {
  select(node: MapNode): void;
  move(node: MapNode, to: Point): void;
  remove(node: MapNode): void;
}

const SHAPES: Record<MapNode['role'], string> = {
  source: 'M-8,0A8,8 0 1 0 8,0A8,8 0 1 0 -8,0Z',
  relay: 'M-4.5,-11H4.5V11H-4.5ZM-4.5,-5.5H4.5M-4.5,0H4.5M-4.5,5.5H4.5',
  destination: 'M0,-10L10,0L0,10L-10,0Z',
  eavesdropper: 'M0,-9L8.5,6.5H-8.5Z',
};

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** A press that moves less than this selects the node, and changes nothing. */
const SLACK_PIXELS = 3;

export class Marker implements Kept<Marked> {
  readonly element: HTMLButtonElement;
  private readonly name = html('b');
  private readonly reading = html('small');
  private readonly label = html('span', {}, this.name, this.reading);
  private grip?: { pointer: Point; node: Marked; moved: boolean };

  constructor(
    private node: Marked,
    private readonly actions: NodeActions,
  ) {
    const shape = svg('svg', { viewBox: '-10 -10 20 20' }, svg('path', { d: SHAPES[node.role] }));
    const element = html('button', { type: 'button', 'data-node': node.key }, shape, this.label);
    element.onpointerdown = (event) => this.take(event);
    element.onpointermove = (event) => this.drag(event);
    element.onlostpointercapture = () => (this.grip = undefined);
    element.onkeydown = (event) => this.press(event);
    element.onclick = () => actions.select(this.node);
    this.element = element;
  }

  show(node: Marked): void {
    const { element } = this;
    const { view, role, name, x, y, ring, reading, selected, nameBox } = (this.node = node);
    const [left, top] = [view.x(x), view.y(y)];
    const right = nameBox.left + nameBox.width / 2 - left;
    const down = nameBox.top + nameBox.height / 2 - top;
    element.hidden = !view.holds(node);
    element.style.cssText = `left:${left}px;top:${top}px`;
    this.label.style.translate = `calc(${right}px - 50%) calc(${down}px - 50%)`;
    element.className = `marker ${role}`;
    element.classList.toggle('selected', selected);
    element.classList.toggle('leaks', reading?.leaks ?? false);
    const place = ring ? `in a ring of ${ring.from} to ${ring.to} m` : `at x ${x} m, y ${y} m`;
    element.ariaLabel = `${capitalised(name)} ${place}${reading ? `: ${reading.text}` : ''}`;
    setText(this.name, capitalised(name));
    setText(this.reading, reading?.text ?? '');
  }

  private take({ pointerId, button, clientX, clientY }: PointerEvent): void {
    if (button !== 0) return;
    this.element.setPointerCapture(pointerId);
    this.grip = { pointer: { x: clientX, y: clientY }, node: this.node, moved: false };
  }

  private drag({ clientX, clientY }: PointerEvent): void {
    const { grip } = this;
    if (!grip) return;
    const [right, up] = [clientX - grip.pointer.x, grip.pointer.y - clientY];
    grip.moved ||= Math.hypot(right, up) > SLACK_PIXELS;
    if (!grip.moved) return;
    // The map may be fitted again during a drag, which must not feed back into it.
    const { x, y, view } = grip.node;
    const to = { x: x + right * view.metresPerPixel, y: y + up * view.metresPerPixel };
    this.actions.move(this.node, view.snapped(to));
  }

  private press(event: KeyboardEvent): void {
    const { node } = this;
    const arrow = ARROWS[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (arrow) {
      const metres = node.view.step * (event.shiftKey ? 10 : 1);
      const moved = (axis: keyof Point): number => rounded(node[axis] + metres * arrow[axis], 12);
      this.actions.move(node, { x: moved('x'), y: moved('y') });
    } else if (['Delete', 'Backspace'].includes(event.key) && node.role === 'eavesdropper') {
      this.actions.remove(node);
    } else {
      return;
    }
    event.preventDefault();
  }
}
