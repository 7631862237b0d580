// Which part of a drawing is in sight: it starts fitted, and follows the mouse and the keys.

/** The sheet's scale, and where its corner is on the canvas. */
export interface Position {
  readonly zoom: number;
  readonly x: number;
  readonly y: number;
}

/** Below this the names of pins cannot be read, and blocks show only their own. */
const FAR = 0.72;
/** A small drawing is not blown up to fill the canvas. */
const LARGEST_FIT = 1.3;
const LARGEST = 5;
/** A mouse that moves less than this between press and release has clicked. */
const STEADY_PIXELS = 4;
const KEY_PIXELS = 60;
export const ZOOM_STEP = 1.3;

export class Camera {
  /** Undefined while the drawing is fitted, as it then stays when the canvas changes its size. */
  private chosen: Position | undefined;

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly sheet: SVGGElement,
    start: Position | undefined,
    private readonly onMove: (position: Position | undefined) => void,
  ) {
    this.moveTo(start);
    new ResizeObserver(() => this.moveTo(this.chosen)).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (event) => this.drag(event));
    canvas.addEventListener("keydown", (event) => this.key(event));
  }

  fit(): void {
    this.moveTo(undefined);
  }

  /** About a point of the canvas, by default its middle. */
  zoomBy(factor: number, aroundX = this.canvas.clientWidth / 2, aroundY = this.canvas.clientHeight / 2): void {
    const { zoom, x, y } = this.position;
    const ratio = Math.min(LARGEST, Math.max(this.fitted.zoom / 2, zoom * factor)) / zoom;
    this.moveTo({ zoom: zoom * ratio, x: aroundX - (aroundX - x) * ratio, y: aroundY - (aroundY - y) * ratio });
  }

  /** Brings a part near enough to be read, to the middle of what `covered` pixels at the bottom leave free. */
  lookAt(part: SVGGraphicsElement, covered: number): void {
    const { x, y, width, height } = part.getBBox();
    const zoom = Math.max(1, this.position.zoom);
    const { clientWidth, clientHeight } = this.canvas;
    this.moveTo({
      zoom,
      x: clientWidth / 2 - (x + width / 2) * zoom,
      y: (clientHeight - covered) / 2 - (y + height / 2) * zoom,
    });
  }

  private get position(): Position {
    return this.chosen ?? this.fitted;
  }

  private get fitted(): Position {
    const { clientWidth, clientHeight, dataset } = this.canvas;
    const [width, height] = [Number(dataset.width) || 1, Number(dataset.height) || 1];
    const zoom = Math.min(LARGEST_FIT, clientWidth / width, clientHeight / height);
    return { zoom, x: (clientWidth - width * zoom) / 2, y: (clientHeight - height * zoom) / 2 };
  }

  private moveTo(position: Position | undefined): void {
    this.chosen = position;
    const { zoom, x, y } = this.position;
    this.sheet.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
    this.canvas.classList.toggle("far", zoom < FAR);
    this.onMove(position);
  }

  private pan(right: number, down: number, { zoom, x, y } = this.position): void {
    this.moveTo({ zoom, x: x + right, y: y + down });
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.canvas.getBoundingClientRect();
    const { deltaX, deltaY, clientX, clientY, ctrlKey } = event;
    // A pinch comes as small turns of the wheel with the control key.
    const turn = Math.max(-120, Math.min(120, ctrlKey ? 5 * deltaY : deltaY));
    if (Math.abs(deltaX) > Math.abs(deltaY)) this.pan(-deltaX, 0);
    else this.zoomBy(ZOOM_STEP ** (-turn / 100), clientX - left, clientY - top);
  }

  /** Once the canvas has captured the pointer, the click at the end goes to no item. */
  private drag(press: PointerEvent): void {
    const { canvas, position } = this;
    const gesture = new AbortController();
    const { signal } = gesture;
    const follow = ({ clientX, clientY, pointerId }: PointerEvent) => {
      const [right, down] = [clientX - press.clientX, clientY - press.clientY];
      if (!canvas.hasPointerCapture(pointerId) && Math.hypot(right, down) < STEADY_PIXELS) return;
      canvas.setPointerCapture(pointerId);
      canvas.classList.add("dragged");
      this.pan(right, down, position);
    };
    canvas.classList.remove("dragged");
    canvas.addEventListener("pointermove", follow, { signal });
    for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => gesture.abort(), { signal });
  }

  private key(event: KeyboardEvent): void {
    const actions: Partial<Record<string, () => void>> = {
      "+": () => this.zoomBy(ZOOM_STEP),
      "=": () => this.zoomBy(ZOOM_STEP),
      "-": () => this.zoomBy(1 / ZOOM_STEP),
      "0": () => this.fit(),
      ArrowLeft: () => this.pan(KEY_PIXELS, 0),
      ArrowRight: () => this.pan(-KEY_PIXELS, 0),
      ArrowUp: () => this.pan(0, KEY_PIXELS),
      ArrowDown: () => this.pan(0, -KEY_PIXELS),
    };
    if (!event.ctrlKey && !event.metaKey && !event.altKey) actions[event.key]?.();
  }
}
