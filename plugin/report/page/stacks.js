// Lists the stacks above the functions, and shows the deepest path of the one that was clicked.

const stackData = JSON.parse(byId("stack-data").textContent);
const BAR_WIDTH = 160;

function placeLink(position) {
  if (!position) return "";
  const file = data.files.findIndex((each) => each.path === position.file);
  if (file < 0) return `${position.file}:${position.line}`;
  return element("a", { href: `#${file}:${position.line}` }, `${data.files[file].name}:${position.line}`);
}

// The bars are staggered, so that each starts at the depth that its caller has reached.
function stepRow(step, above, total) {
  const bar = element("div", { className: "bar" });
  const pixels = (bytes) => `${(BAR_WIDTH * bytes) / Math.max(total, 1)}px`;
  Object.assign(bar.style, { marginLeft: pixels(above), width: pixels(step.bytes) });
  const remarks = [step.inlined && `in inlined ${step.inlined}`, step.indirect && "through a pointer",
    step.times === 0 && "ends in a tail call", step.times > 1 && `${step.times} times ${step.frame}`,
    step.given && "as given"];
  return element("tr", {}, element("td", { className: "bytes" }, String(step.bytes)), element("td", {}, bar),
    element("td", { className: "name" }, step.function), element("td", {}, placeLink(step.call)),
    element("td", { className: "hint" }, remarks.filter(Boolean).join(", ")));
}

function showStack(stack) {
  const title = element("h2", {}, stack.kind === "main" ? stack.name : `${stack.kind} ${stack.name}`);
  const depth = hint(`${stack.at_least ? "At least" : "At most"} ${counted(stack.bytes, "byte")}`);
  if (stack.started) depth.append(", started at ", placeLink(stack.started));
  if (stack === stackData.nested) depth.append(", with every handler on the main stack at once");
  const causes = stack.causes.slice(0, LISTED).map((cause) => element("li", { className: "special" },
    element("span", { className: "name" }, cause.cause), element("small", {}, placeLink(cause.position), ` ${cause.help}`)));
  byId("set").replaceChildren(title, depth, element("ul", { id: "causes" }, ...causes));
  const table = element("table", { id: "path-table" });
  let above = 0;
  for (const step of stack.path) {
    table.append(stepRow(step, above, stack.bytes));
    above += step.bytes;
  }
  byId("graph").replaceChildren(table);
}

for (const stack of [...stackData.stacks.slice(0, LISTED), stackData.nested].filter(Boolean)) {
  byId("stacks").hidden = false;
  byId("stacks").append(element("button", { onclick: () => showStack(stack), title: `${stack.kind} ${stack.name}` },
    element("span", { className: "name" }, stack.name), `${stack.at_least ? "≥ " : ""}${stack.bytes}`));
}
