// Draws a points-to graph in columns: a root, what it points to, what those objects hold, and
// so on. Each object is drawn once, in the first column that reaches it.

const GRAPH = { columns: 4, rows: 7, height: 36, rowGap: 16, columnGap: 96, margin: 26, letter: 7.3 };

function svg(tag, attributes, ...children) {
  const node = document.createElementNS(document.getElementById("shapes").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function elide(text, length) {
  return text.length <= length ? text : text.slice(0, length - 1) + "…";
}

// `root` has a name and `fields`, pairs of a label and a set, as an object does.
function buildGraph(data, root) {
  const columns = [[{ object: root, column: 0 }]];
  const nodes = new Map([[root, columns[0][0]]]);
  const edges = [];
  for (let depth = 0; depth < columns.length; depth++) {
    const next = [];
    const more = { hidden: new Set(), column: depth + 1 };
    for (const from of columns[depth].filter((node) => node.object)) {
      const labels = new Map();
      for (const [label, set] of from.object.fields) {
        for (const member of membersOf(set)) {
          const object = data.objects[data.members[member][1]];
          // Nearly every cell starts as one of these, so further out they are only clutter.
          if (depth > 0 && (object.name === "null" || object.name === "?")) continue;
          let to = nodes.get(object);
          if (!to && depth + 1 === GRAPH.columns) {
            from.cut = true;
            continue;
          }
          if (!to && next.length < GRAPH.rows) {
            to = { object, column: depth + 1 };
            nodes.set(object, to);
            next.push(to);
          } else if (!to) {
            to = more;
            more.hidden.add(object);
          }
          if (!labels.has(to)) labels.set(to, new Set());
          if (label) labels.get(to).add(label);
        }
      }
      for (const [to, names] of labels) edges.push({ from, to, labels: [...names] });
    }
    if (more.hidden.size > 0) next.push(more);
    if (next.length > 0) columns.push(next);
  }
  return { columns, edges };
}

function layOut(columns) {
  const pitch = GRAPH.height + GRAPH.rowGap;
  const rows = Math.max(...columns.map((column) => column.length));
  let x = 4;
  for (const column of columns) {
    for (const node of column) {
      node.title = node.object ? elide(node.object.name, 34) : `${node.hidden.size} more`;
      node.note = elide(node.object?.type ?? "", 34);
    }
    const letters = Math.max(...column.map((node) => Math.max(node.title.length, node.note.length * 0.84)));
    const width = letters * GRAPH.letter + 22;
    // A short column stays near the top, where it is in view without scrolling.
    const top = GRAPH.margin + (Math.max(0, Math.min(rows, 5) - column.length) * pitch) / 2;
    column.forEach((node, row) => Object.assign(node, { x, y: top + row * pitch, width }));
    x += width + GRAPH.columnGap;
  }
  return { width: x - GRAPH.columnGap + 28, height: rows * pitch + GRAPH.margin + 12 };
}

// The four points of a Bézier curve.
function route({ from, to }) {
  const middle = (node) => node.y + GRAPH.height / 2;
  const right = from.x + from.width;
  if (from === to) {
    return [[right - 14, from.y], [right - 8, from.y - 19], [right - 48, from.y - 19], [right - 42, from.y]];
  }
  if (to.column > from.column) {
    const bend = (right + to.x) / 2;
    return [[right, middle(from)], [bend, middle(from)], [bend, middle(to)], [to.x, middle(to)]];
  }
  if (to.column === from.column) {
    const [start, end] = from.y < to.y ? [10, -10] : [-10, 10];
    const reach = right + (from.y < to.y ? 30 : 52);
    return [[right, middle(from) + start], [reach, middle(from) + start], [reach, middle(to) + end], [right, middle(to) + end]];
  }
  const [start, end] = [from.y + GRAPH.height, to.y + GRAPH.height];
  return [[from.x + 14, start], [from.x - 10, start + 28], [to.x + to.width + 10, end + 28], [to.x + to.width - 14, end]];
}

// `taken` holds the places of the labels so far. One that would cover another is left to the tooltip.
function drawEdge(edge, taken) {
  const [a, b, c, d] = route(edge);
  const tooltip = () => svg("title", {}, edge.labels.join("\n"));
  const path = svg("path", { class: "edge", d: `M${a} C${b} ${c} ${d}`, "marker-end": "url(#arrow)" }, tooltip());
  const members = edge.labels.filter((label) => label !== "anywhere");
  if (members.length === 0) return [path];
  // Edges fan out from one point, so there is more room for labels towards their ends.
  const t = edge.to.column > edge.from.column ? 0.56 : 0.5;
  const at = (i) => (1 - t) ** 3 * a[i] + 3 * t * (1 - t) * ((1 - t) * b[i] + t * c[i]) + t ** 3 * d[i];
  const text = elide(members.map((label) => label.slice(Math.max(0, label.lastIndexOf(".")))).join(" "), 13);
  const place = edge.from === edge.to
    ? { x: d[0] - 8, y: d[1] - 5, "text-anchor": "end" }
    : { x: at(0), y: at(1) - 3, "text-anchor": "middle" };
  if (taken.some(({ x, y }) => Math.abs(x - place.x) < 60 && Math.abs(y - place.y) < 18)) return [path];
  taken.push(place);
  return [path, svg("text", { class: "label", ...place }, text, tooltip())];
}

function drawNode(node, linkOf, follow) {
  const { object, x, y, width } = node;
  const kind = node.column === 0 ? "root" : object?.kind ?? "more";
  const shapes = [
    svg("rect", { x, y, width, height: GRAPH.height, rx: 7 }),
    svg("text", { x: x + 11, y: y + (node.note ? 15 : 22) }, node.title),
    svg("text", { x: x + 11, y: y + 29, class: "note" }, node.note),
    svg("title", {}, object ? object.name : [...node.hidden].slice(0, 40).map((each) => each.name).join("\n")),
  ];
  const link = object && linkOf(object);
  const group = svg("g", { class: `node ${kind}` }, ...(link ? [svg("a", { href: link }, ...shapes)] : shapes));
  if (node.cut) {
    const [cx, cy] = [x + width + 11, y + GRAPH.height / 2];
    const button = svg("g", { class: "follow" }, svg("circle", { cx, cy, r: 8 }),
      svg("text", { x: cx, y: cy + 4, "text-anchor": "middle" }, "+"), svg("title", {}, "Go on from here"));
    button.addEventListener("click", () => follow(object));
    group.append(button);
  }
  return group;
}

// `linkOf(object)` gives where it is made, and `follow(object)` makes it the root.
function drawGraph(data, root, linkOf, follow) {
  const { columns, edges } = buildGraph(data, root);
  const size = layOut(columns);
  const arrow = svg("marker",
    { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" },
    svg("path", { d: "M0 0L8 4L0 8z" }));
  const taken = [];
  const drawn = edges.map((edge) => drawEdge(edge, taken));
  return svg("svg", { ...size, role: "img", "aria-label": `Points-to graph of ${root.name}` }, arrow,
    ...drawn.map(([path]) => path),
    ...columns.flat().map((node) => drawNode(node, linkOf, follow)),
    ...drawn.flatMap((parts) => parts.slice(1)));
}
