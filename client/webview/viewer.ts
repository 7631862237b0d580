// Runs in the page of a drawing (client/src/drawing/sheet.ts): selection, search and the buttons.
import { Camera, ZOOM_STEP, type Position } from "./camera";

/** What outlasts the page, which is loaded anew when the drawing changes or its tab returns. */
interface Kept {
  readonly key: string | undefined;
  readonly position: Position | undefined;
}

declare function acquireVsCodeApi(): { getState(): Kept | undefined; setState(state: Kept): void };

const DOUBLE_CLICK_MS = 400;

function start(canvas: SVGSVGElement): void {
  const element = <T extends Element = HTMLElement>(id: string) => document.querySelector<T>(`#${id}`)!;
  const [details, counter, search] = [element("details"), element("found"), element<HTMLInputElement>("search")];
  const items = [...canvas.querySelectorAll<SVGGElement>(".item")];
  const templates = [...document.querySelectorAll("template")];
  const editor = acquireVsCodeApi();
  const { key } = canvas.dataset;
  const kept = editor.getState();
  const camera = new Camera(canvas, element("sheet"), kept?.key === key ? kept?.position : undefined, (position) =>
    editor.setState({ key, position }),
  );
  let found: SVGGElement[] = [];
  let selected: SVGGElement | undefined;

  function mark(name: string, marked: readonly (SVGGElement | undefined)[]): void {
    for (const item of canvas.querySelectorAll(`.${name}`)) item.classList.remove(name);
    for (const item of marked) item?.classList.add(name);
  }

  function select(item: SVGGElement | undefined): void {
    selected = item;
    const related = item?.dataset.related?.split(" ").filter(Boolean) ?? [];
    mark("selected", [item]);
    mark("lit", [item, ...related.map((index) => items[Number(index)])]);
    canvas.classList.toggle("has-selection", item !== undefined);
    const template = item && templates[items.indexOf(item)];
    details.replaceChildren(template?.content.cloneNode(true) ?? "");
    details.hidden = !item;
  }

  function open(item: SVGGElement | undefined): void {
    select(item);
    details.querySelector<HTMLElement>("a.default")?.click();
  }

  /** Those whose name it is come before those that only contain it. */
  function find(): void {
    const wanted = search.value.trim().toLowerCase();
    const wordsOf = ({ dataset }: SVGGElement) => (dataset.words ?? "").toLowerCase();
    const isExact = (item: SVGGElement) => Number(wordsOf(item).split("\n").includes(wanted));
    found = items
      .filter((item) => wanted !== "" && wordsOf(item).includes(wanted))
      .sort((a, b) => isExact(b) - isExact(a));
    mark("found", found);
    select(undefined);
    counter.textContent = wanted === "" ? "" : `${found.length} found`;
  }

  function goToMatch(step: 1 | -1): void {
    const now = selected ? found.indexOf(selected) : -1;
    const index = now < 0 && step < 0 ? found.length - 1 : (now + step + found.length) % found.length;
    const item = found[index];
    if (!item) return;
    select(item);
    counter.textContent = `${index + 1} of ${found.length}`;
    camera.lookAt(item.querySelector<SVGGraphicsElement>(".body, .plate, .pin, .lead") ?? item, details.offsetHeight);
  }

  const itemAt = ({ target }: Event) => (target as Element).closest<SVGGElement>(".item") ?? undefined;
  canvas.addEventListener("click", (event) => {
    if (canvas.classList.contains("dragged")) return;
    select(itemAt(event));
    // The details may come up under the mouse, and must not take the second half of a double click.
    details.inert = true;
    setTimeout(() => (details.inert = false), DOUBLE_CLICK_MS);
  });
  canvas.addEventListener("dblclick", (event) => open(itemAt(event)));
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Enter") open(itemAt(event) ?? selected);
    if (event.key === " ") select(itemAt(event));
  });
  search.addEventListener("input", find);
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter") goToMatch(event.shiftKey ? -1 : 1);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") select(undefined);
    if (event.key === "f" && (event.ctrlKey || event.metaKey)) search.select();
  });
  element("in").addEventListener("click", () => camera.zoomBy(ZOOM_STEP));
  element("out").addEventListener("click", () => camera.zoomBy(1 / ZOOM_STEP));
  element("fit").addEventListener("click", () => camera.fit());
}

// A page that only holds a message has none.
const canvas = document.querySelector<SVGSVGElement>("#canvas");
if (canvas) start(canvas);
